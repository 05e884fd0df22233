/*
 * A copy of a drive and its plant, for a tool to work on while the original goes on. It has the
 * original's parameter values, rig, outside loads, faults and terminals. It starts as after a power
 * cycle, at rest where the rig starts, disabled, and with no master. An axis with an outside load
 * and no brake gets one.
 */
#pragma once

#include "host/setup/assembly.h"

struct svl_replica {
    struct svl_node *node;
    uint32_t *values;
    bool forced[SVL_MAX_AXES][SVL_MAX_ALARMS];
};

/* The quick part, for the thread that owns the original. It fills a zeroed assembly. */
void svl_replica_take(struct svl_replica *self, const struct svl_node *original,
                      struct svl_assembly *assembly);

/* The rest, in any thread. */
void svl_replica_power_up(struct svl_replica *self);
