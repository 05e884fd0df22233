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

/* Whether the last tick's move has passed an index, and where. A division is needed only then. */
static bool passes_index(struct svl_probe *self, int32_t turn, int64_t position_counts,
                         int64_t *edge_counts)
{
    if ((uint64_t)(position_counts - self->turn_start_counts) < (uint32_t)turn) {
        return false;
    }
    const int64_t last_counts = self->last_position_counts;
    const int64_t start_counts = svl_floor_divide(position_counts, turn) * turn;
    self->turn_start_counts = start_counts;
    *edge_counts = position_counts > last_counts ? start_counts : start_counts + turn;
    return position_counts > last_counts ? last_counts < start_counts : last_counts >= *edge_counts;
}

void svl_probe_tick(struct svl_probe *self, unsigned function, struct svl_probe_trigger trigger,
                    int64_t position_counts)
{
    int64_t edge_counts = 0;
    const bool is_index = trigger.counts_per_turn != 0;
    const bool edge =
        is_index ? passes_index(self, trigger.counts_per_turn, position_counts, &edge_counts)
                 : trigger.level != self->last_level;
    if (edge && !is_index) {
        const int64_t moved = position_counts - self->last_position_counts;
        edge_counts = position_counts - moved * trigger.age / SVL_AGES_PER_TICK;
    }
    self->last_level = trigger.level;
    self->turn_counts = (function & SVL_PROBE_ENABLE) != 0 ? (uint32_t)trigger.counts_per_turn : 0;
    self->last_position_counts = position_counts;
    if (!edge && (uint8_t)function == self->last_function) {
        return;
    }
    self->last_function = (uint8_t)function;

    const bool armed = self->enabled && (function & SVL_PROBE_ENABLE) != 0;
    const bool rose = edge && (is_index || trigger.level);
    const bool fell = edge && (is_index || !trigger.level);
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
}

unsigned svl_probe_status(const struct svl_probe *self)
{
    return (self->enabled ? STATUS_ENABLED : 0) | (self->rising.stored ? STATUS_RISING : 0) |
           (self->falling.stored ? STATUS_FALLING : 0);
}
