#include "firmware/io/probe.h"

#include "firmware/base/board.h"
#include "firmware/base/maths.h"

enum {
    STATUS_ENABLED = 1u << 0,
    STATUS_RISING = 1u << 1,
    STATUS_FALLING = 1u << 2
};

static void watch(struct svl_latch *latch, bool wanted, bool continuous, bool edge,
                  int64_t position_counts)
{
    latch->stored = latch->stored && wanted;
    if (wanted && edge && (continuous || !latch->stored)) {
        *latch = (struct svl_latch){position_counts, (uint16_t)(latch->count + 1), true};
    }
}

void svl_probe_tick(struct svl_probe *self, unsigned function, struct svl_probe_trigger trigger,
                    int64_t position_counts)
{
    const bool armed = self->enabled && (function & SVL_PROBE_ENABLE) != 0;
    bool rose = trigger.level && !self->last_level;
    bool fell = !trigger.level && self->last_level;
    const int64_t moved = position_counts - self->last_position_counts;
    int64_t edge_counts = position_counts - moved * trigger.age / SVL_AGES_PER_TICK;
    if (trigger.counts_per_turn != 0) {
        const int64_t turn = trigger.counts_per_turn;
        const int64_t higher = moved > 0 ? position_counts : self->last_position_counts;
        const int64_t lower = moved > 0 ? self->last_position_counts : position_counts;
        edge_counts = svl_floor_divide(higher, turn) * turn;
        rose = edge_counts > lower;
        fell = rose;
    }

    const bool continuous = (function & SVL_PROBE_CONTINUOUS) != 0;
    watch(&self->rising, armed && (function & SVL_PROBE_RISING) != 0, continuous, rose,
          edge_counts);
    watch(&self->falling, armed && (function & SVL_PROBE_FALLING) != 0, continuous, fell,
          edge_counts);
    if (!self->enabled) {
        self->rising.count = 0;
        self->falling.count = 0;
    }
    self->enabled = (function & SVL_PROBE_ENABLE) != 0;
    self->last_level = trigger.level;
    self->last_position_counts = position_counts;
}

unsigned svl_probe_status(const struct svl_probe *self)
{
    return (self->enabled ? STATUS_ENABLED : 0) | (self->rising.stored ? STATUS_RISING : 0) |
           (self->falling.stored ? STATUS_FALLING : 0);
}
