/*
 * A machine of many hundred drives outgrows the processor's caches. These ask for what a drive is
 * about to need, while others are worked on. They change no result.
 */
#pragma once

#include "sim/node.h"

enum {
    SVL_FEWEST_PREFETCHED = 128, /* drives; fewer stay in the cache anyway */
    SVL_PREFETCH_PARTS = 4,
};

/* What a millisecond of ticks uses, part by part. The first says where the others are. */
void svl_prefetch_node(const struct svl_node *node, unsigned part);

/* What a frame of process data uses. */
void svl_prefetch_station(const struct svl_station *station);
