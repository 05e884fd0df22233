/* A first-order lag on a position command. It only holds counts back, so it loses none. */
#pragma once

#include "firmware/base/maths.h"

struct svl_smoother {
    float held_counts;
    float first_counts; /* of those, in the first of two lags */
};

/* Takes the command's step in this period, and returns the step that comes out. */
static inline float svl_smoother_step(struct svl_smoother *self, float step_counts, float gain)
{
    const float held = self->held_counts + step_counts;
    const float released = fabsf(held) < 0.01f ? held : gain * held;
    self->held_counts = held - released;
    return released;
}

/* The same with two lags in a row. */
static inline float svl_smoother_step_twice(struct svl_smoother *self, float step_counts,
                                            float gain)
{
    struct svl_smoother first = {.held_counts = self->first_counts};
    struct svl_smoother second = {.held_counts = self->held_counts - self->first_counts};
    const float released =
        svl_smoother_step(&second, svl_smoother_step(&first, step_counts, gain), gain);
    *self = (struct svl_smoother){first.held_counts + second.held_counts, first.held_counts};
    return released;
}
