/* A first-order lag on a position command. It only holds counts back, so it loses none. */
#pragma once

#include "firmware/base/maths.h"

struct svl_smoother {
    float held_counts;
};

/* Takes the command's step in this period, and returns the step that comes out. */
static inline float svl_smoother_step(struct svl_smoother *self, float step_counts, float gain)
{
    const float held = self->held_counts + step_counts;
    const float released = fabsf(held) < 0.01f ? held : gain * held;
    self->held_counts = held - released;
    return released;
}
