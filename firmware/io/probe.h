/* A touch probe: it latches the position at an edge of its trigger, finer than a tick. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* One probe's byte of CiA 402's object 60B8h. */
enum svl_probe_function {
    SVL_PROBE_ENABLE = 1u << 0,
    SVL_PROBE_CONTINUOUS = 1u << 1,
    SVL_PROBE_ON_INDEX = 1u << 2,
    SVL_PROBE_ON_CHOSEN_SOURCE = 1u << 3,
    SVL_PROBE_RISING = 1u << 4,
    SVL_PROBE_FALLING = 1u << 5,
};

struct svl_latch {
    int64_t position_counts;
    uint16_t count;
    bool stored;
};

struct svl_probe {
    struct svl_latch rising;
    struct svl_latch falling;
    int64_t last_position_counts;
    int64_t turn_start_counts; /* the index below that position */
    uint32_t turn_counts;      /* 0 unless it watches the index */
    uint8_t last_function;
    bool last_level;
    bool enabled;
};

/* What a probe watches in this tick: an input's level, or the index. */
struct svl_probe_trigger {
    bool level;
    uint8_t age;             /* of the level, as in struct svl_sample */
    int32_t counts_per_turn; /* for the index, which is at every multiple; else 0 */
};

/* Each tick, while the probe is enabled and once after. */
void svl_probe_tick(struct svl_probe *self, unsigned function, struct svl_probe_trigger trigger,
                    int64_t position_counts);

/* Whether a tick with the same function and the same level would only note the position. */
static inline bool svl_probe_is_quiet(const struct svl_probe *self, int64_t position_counts)
{
    return self->turn_counts == 0 ||
           (uint64_t)(position_counts - self->turn_start_counts) < self->turn_counts;
}

/* The probe's byte of 60B9h. */
unsigned svl_probe_status(const struct svl_probe *self);
