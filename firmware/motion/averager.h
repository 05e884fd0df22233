/* A moving average of a position command. It only holds counts back, so it loses none. */
#pragma once

#include <stdint.h>

enum {
    SVL_AVERAGER_PERIODS = 1024
};

struct svl_averager {
    int32_t length;
    int32_t next;
    int32_t filled;
    float carry_counts;
    int64_t window_counts;      /* the sum of the steps in the window */
    int64_t held_count_periods; /* what is held back, times the length */
    int32_t steps_counts[SVL_AVERAGER_PERIODS];
};

/* Lets go of what it holds, and averages over this many periods from now on. */
void svl_averager_restart(struct svl_averager *self, int32_t length);

/* Takes the command's step in this period, and returns the step that comes out. */
float svl_averager_step(struct svl_averager *self, float step_counts);

int32_t svl_averager_held_counts(const struct svl_averager *self);
