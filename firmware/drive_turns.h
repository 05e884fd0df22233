/* What a drive does once a millisecond, in eight turns, so that no tick has all of it. */
#pragma once

#include "firmware/drive.h"

static inline bool svl_channel_has_master(const struct svl_channel *channel)
{
    return channel->axis.config->settings.operation.mode == SVL_MODE_PROFILE;
}

void svl_drive_take_turn(struct svl_drive *self, unsigned turn, const struct svl_sample *sample);
