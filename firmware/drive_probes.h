/* Ties an axis's touch probes to the drive's input terminals, and to the master's objects. */
#pragma once

#include "firmware/drive.h"

static inline bool svl_channel_probes(const struct svl_channel *channel)
{
    return channel->probes[0].enabled || channel->probes[1].enabled;
}

/* Each tick, after the axis. */
void svl_channel_probe(struct svl_channel *channel, int32_t function,
                       const struct svl_sample *sample);

void svl_channel_observe_probes(const struct svl_channel *channel, struct svl_signals *signals);
