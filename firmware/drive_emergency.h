/* How a drive tells its bus of alarms: object 1001h, and emergencies. */
#pragma once

#include "firmware/drive.h"

uint8_t svl_drive_error_register(const struct svl_drive *self);

/* In the background: an emergency for each alarm that has come or gone since the last call. */
void svl_drive_announce_alarms(struct svl_drive *self);
