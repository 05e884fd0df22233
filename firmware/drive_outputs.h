/* The levels of a drive's output terminals: from the axes, from a master, or forced. */
#pragma once

#include "firmware/drive.h"

/* Each millisecond, once every axis has settled. */
void svl_drive_step_outputs(struct svl_drive *self);
