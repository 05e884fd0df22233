/* Ties an axis's position compare to the master's units, and to the drive's output terminals. */
#pragma once

#include "firmware/drive.h"

/* Each millisecond. */
void svl_channel_aim_compare(struct svl_channel *channel);

/* Each tick while it has terminals, once the actuation has its outputs and its trim. */
void svl_channel_compare(struct svl_channel *channel, struct svl_actuation *actuation);
