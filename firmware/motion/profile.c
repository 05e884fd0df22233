#include "firmware/motion/profile.h"

void svl_profile_place(struct svl_profile *self, int64_t position_counts, float speed)
{
    *self = (struct svl_profile){.position_counts = position_counts, .speed = {.value = speed}};
}

static void slew(struct svl_sum *speed, float wanted, struct svl_profile_limits limits)
{
    /* A reversal slows down to zero first, and speeds up from there. */
    const float goal = speed->value * wanted < 0.0f ? 0.0f : wanted;
    const bool slowing = fabsf(goal) < fabsf(speed->value);
    const float step = slowing ? limits.deceleration : limits.acceleration;
    const float gap = goal - speed->value;
    if (fabsf(gap) <= step) {
        *speed = (struct svl_sum){.value = goal};
    } else {
        svl_sum_add(speed, copysignf(step, gap));
    }
}

static void advance(struct svl_profile *self)
{
    const float distance = self->fraction + self->speed.value;
    const int32_t whole = svl_round(distance);
    self->position_counts += whole;
    self->fraction = svl_clamp(distance - (float)whole, -1.0f, 1.0f);
}

void svl_profile_run(struct svl_profile *self, float speed, struct svl_profile_limits limits)
{
    slew(&self->speed, svl_clamp(speed, -limits.speed, limits.speed), limits);
    advance(self);
}

/* The speed v for which v + (v - d) + (v - 2d) + ... is the distance. */
static float stopping_speed(float distance, float deceleration)
{
    const float half = 0.5f * deceleration;
    const float twice = 2.0f * deceleration * distance;
    const float smooth = twice / (sqrtf(half * half + twice) + half);
    const float periods = smooth / deceleration;
    if (periods >= 1e6f) {
        return smooth;
    }
    /* That root is exact for whole multiples of d alone. In between, it overshoots by up to d/8. */
    const float whole = (float)(int32_t)periods;
    return distance / (whole + 1.0f) + half * whole;
}

void svl_profile_move(struct svl_profile *self, int64_t target_counts,
                      struct svl_profile_limits limits)
{
    const float ahead = svl_counts_to_float(target_counts - self->position_counts) - self->fraction;
    const float distance = fabsf(ahead);
    const float safe = stopping_speed(distance, limits.deceleration);
    const float towards = ahead < 0.0f ? -self->speed.value : self->speed.value;

    /* Rounding may ask for a hair more than the deceleration. To refuse would be to overshoot. */
    const float slack = 1.01f * limits.deceleration + 1e-6f * towards;
    if (towards > safe && towards - safe <= slack) {
        self->speed = (struct svl_sum){.value = copysignf(safe, ahead)};
    } else {
        slew(&self->speed, copysignf(svl_min(safe, limits.speed), ahead), limits);
    }

    if (self->speed.value == ahead) {
        self->position_counts = target_counts;
        self->fraction = 0.0f;
    } else {
        advance(self);
    }
}
