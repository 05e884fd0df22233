/*
 * One turning mass with its friction, integrated by leapfrog: its position is that of a tick's
 * end, and its speed that of the next tick's middle. So an undamped spring keeps its energy.
 *
 * Dry friction is solved, not smoothed: a mass that it holds stands exactly still. What rounding
 * takes from a position or a speed is carried to the next tick, so neither drifts.
 */
#pragma once

#include "sim/plant/quantities.h"

/* Far beyond any motor, and small enough that a tick's travel fits 32 bits. */
#define SVL_MASS_FASTEST_RAD_S 50000.0f

struct svl_mass {
    int64_t position; /* SVL_PLANT_UNITS_PER_TURN */
    float position_carry;
    float speed_rad_s;
    float speed_carry_rad_s;
    float last_speed_rad_s;

    /* What one tick does to the speed. */
    float rad_s_per_nm;
    float viscous_share;
    float coulomb_rad_s;
    float breakaway_rad_s;
};

static inline void svl_mass_move(struct svl_mass *self)
{
    const float travel =
        self->speed_rad_s * (SVL_TICK_S * SVL_PLANT_UNITS_PER_RAD) + self->position_carry;
    const int32_t whole = (int32_t)travel;
    self->position += whole;
    self->position_carry = travel - (float)whole;
}

static inline void svl_mass_stop(struct svl_mass *self)
{
    self->speed_rad_s = 0.0f;
    self->speed_carry_rad_s = 0.0f;
    self->last_speed_rad_s = 0.0f;
}

/* brake_nm is dry friction besides the mass's own. */
static inline void svl_mass_accelerate(struct svl_mass *self, float torque_nm, float brake_nm)
{
    const float speed = self->speed_rad_s;
    const float brake = brake_nm * self->rad_s_per_nm;
    const float push =
        torque_nm * self->rad_s_per_nm + (self->speed_carry_rad_s - speed * self->viscous_share);
    const float unopposed = speed + push;
    const bool slides_on = speed * unopposed > 0.0f;
    const float grip = (slides_on ? self->coulomb_rad_s : self->breakaway_rad_s) + brake;
    const float change = push - copysignf(self->coulomb_rad_s + brake, unopposed);

    self->last_speed_rad_s = speed;
    self->speed_carry_rad_s = 0.0f;
    if (fabsf(unopposed) <= grip) {
        self->speed_rad_s = 0.0f;
    } else if (fabsf(speed + change) < SVL_MASS_FASTEST_RAD_S) {
        self->speed_rad_s = speed + change;
        self->speed_carry_rad_s = change - (self->speed_rad_s - speed);
    } else {
        self->speed_rad_s = copysignf(SVL_MASS_FASTEST_RAD_S, unopposed);
    }
}

/* The speed at the same instant as the position. */
static inline float svl_mass_speed_rad_s(const struct svl_mass *self)
{
    return (self->last_speed_rad_s + self->speed_rad_s) / 2;
}
