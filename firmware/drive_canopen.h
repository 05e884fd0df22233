/* Ties the CANopen slave to the dictionary and the axes. Only the drive's own files call these. */
#pragma once

#include "firmware/drive.h"

void svl_drive_canopen_poll(struct svl_drive *self);

/* In each tick, before the axes run. */
void svl_drive_canopen_tick(struct svl_drive *self);
