/* When a drive saves and restores, and what it reports of that. drive.h has the board's calls. */
#pragma once

#include "firmware/drive.h"

void svl_drive_open_stores(struct svl_drive *self, const struct svl_storage *storage);

/* At the end of each poll. */
void svl_drive_poll_stores(struct svl_drive *self);
