/* Ties the panel to the drive around it. */
#pragma once

#include "firmware/drive.h"

void svl_drive_panel_init(struct svl_drive *drive);

/* In the background: the panel's keys, and the jog that a parameter asks for. */
void svl_drive_panel_poll(struct svl_drive *drive);
