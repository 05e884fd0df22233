/* What a drive does for its EtherCAT slave in the background. */
#pragma once

#include "firmware/drive.h"

void svl_drive_ethercat_poll(struct svl_drive *self);
