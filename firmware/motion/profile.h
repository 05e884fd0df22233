/*
 * A trapezoidal profile, decided afresh in each period, so that the target and the limits may
 * change at any time. A move ends exactly on its target. Speeds are in counts a period.
 */
#pragma once

#include "firmware/base/maths.h"

struct svl_profile {
    int64_t position_counts;
    float fraction; /* of a count */
    struct svl_sum speed;
};

/* All positive. */
struct svl_profile_limits {
    float speed;
    float acceleration;
    float deceleration;
};

void svl_profile_place(struct svl_profile *self, int64_t position_counts, float speed);

/* One period towards a speed. */
void svl_profile_run(struct svl_profile *self, float speed, struct svl_profile_limits limits);

/* One period towards a target; past it and back, if it is too near to stop for. */
void svl_profile_move(struct svl_profile *self, int64_t target_counts,
                      struct svl_profile_limits limits);

static inline bool svl_profile_rests_at(const struct svl_profile *self, int64_t position_counts)
{
    return self->position_counts == position_counts && self->speed.value == 0.0f;
}
