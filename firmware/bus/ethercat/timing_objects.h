/* The objects in which a master reads the synchronisation in force: 1C32h, 1C33h and 60C2h. */
#pragma once

#include "firmware/bus/ethercat/process.h"

void svl_show_timing(const struct svl_process *process);
