/*
 * Position compare: a pulse whenever the axis reaches one of a few positions, from either side.
 *
 * It looks a tick ahead at the present speed, so each edge is timed finer than a tick. Reaching a
 * position during a pulse starts the width again, and standing on one gives a single pulse.
 */
#pragma once

#include "firmware/base/settings.h"

struct svl_compare_point {
    int64_t position_counts;
    int side; /* on which the axis is; 0 from a pulse until it is clear of the point */
};

struct svl_compare {
    struct svl_compare_point points[SVL_COMPARE_POINTS];
    float clear_counts;
    float lead_ticks;
    uint32_t width_ns; /* 0: no pulses */

    int64_t last_position_counts;
    float speed_counts; /* in a tick */
    uint32_t left_ns;   /* of the pulse, at the next tick */
};

/* An output's course over one tick. */
struct svl_timed_level {
    bool on;
    bool flips;
    uint16_t delay_ns; /* of the flip */
};

/* Whenever the settings or the origin may have changed. A point that moves gives no pulse by that.
 */
void svl_compare_configure(struct svl_compare *self, const struct svl_compare_settings *settings,
                           const int64_t points_counts[SVL_COMPARE_POINTS],
                           int32_t counts_per_turn);

/* Each tick, while there is a width. The next comes after `period_ns`. */
struct svl_timed_level svl_compare_tick(struct svl_compare *self, int64_t position_counts,
                                        uint32_t period_ns);

/* With no width: forget any pulse, and keep up with the axis. */
static inline void svl_compare_rest(struct svl_compare *self, int64_t position_counts)
{
    *self = (struct svl_compare){.last_position_counts = position_counts};
}
