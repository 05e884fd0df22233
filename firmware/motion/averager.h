/* A moving average of a position command. It only holds counts back, so it loses none. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_AVERAGER_SLOTS = 1024,
    SVL_AVERAGER_BATCH = 4, /* periods to a slot, in a window that has more of them than slots */
    SVL_AVERAGER_PERIODS = SVL_AVERAGER_SLOTS * SVL_AVERAGER_BATCH,
};

struct svl_averager {
    int32_t length;
    int32_t next;
    bool is_full;
    int32_t batch_counts;
    float carry_counts;
    int64_t window_counts;      /* the sum of the steps in the window */
    int64_t held_count_periods; /* what is held back, times the length */
    int32_t steps_counts[SVL_AVERAGER_SLOTS];
};

/* The nearest length that it can have, from below. */
static inline int32_t svl_averager_length(int32_t periods)
{
    return periods > SVL_AVERAGER_SLOTS ? (int32_t)((uint32_t)periods & ~(SVL_AVERAGER_BATCH - 1u))
                                        : periods;
}

/* Lets go of what it holds, and averages over this many periods from now on. */
void svl_averager_restart(struct svl_averager *self, int32_t length);

/* Takes the command's step in this period, and returns the step that comes out. */
float svl_averager_step(struct svl_averager *self, float step_counts);

int32_t svl_averager_held_counts(const struct svl_averager *self);
