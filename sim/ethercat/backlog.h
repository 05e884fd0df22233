/*
 * Outputs that have come in at a time which the application has yet to reach. No real chip has
 * this. But frames are answered ahead of the physics, and without it the outputs of one cycle would
 * replace those of the last before their SYNC0 had been simulated.
 */
#pragma once

#include "sim/ethercat/memory.h"

enum {
    SVL_BACKLOG_SLOTS = 64,
    SVL_BACKLOG_BYTES = 2048,
};

struct svl_backlog {
    size_t buffer_bytes;
    size_t capacity; /* 0 for buffers too large to keep */
    size_t oldest;
    size_t count;
    int64_t arrivals_ns[SVL_BACKLOG_SLOTS];
    uint8_t bytes[SVL_BACKLOG_BYTES];
};

/* Empty, and for buffers of this size. */
void svl_backlog_clear(struct svl_backlog *self, size_t buffer_bytes);

/* There must be room. */
void svl_backlog_add(struct svl_backlog *self, int64_t arrival_ns, const uint8_t *buffer);

/* When the oldest buffer arrived, or SVL_NEVER if there is none. */
int64_t svl_backlog_next_ns(const struct svl_backlog *self);

/* The oldest buffer, valid until the next one is added. */
const uint8_t *svl_backlog_take(struct svl_backlog *self);
