/*
 * Fits torque = inertia * acceleration + friction * direction + gravity, by least squares.
 * One step a millisecond.
 *
 * Every term gets the same weight and goes through the same slow filter. That keeps the equation
 * true, and leaves only the frequencies at which a compliant machine moves as one body.
 */
#pragma once

#include <stdbool.h>

enum {
    SVL_LOAD_TERMS = 3
};

struct svl_load {
    float inertia_kg_m2;
    float friction_nm;
    float gravity_nm;
};

struct svl_load_fit {
    float stage[2][SVL_LOAD_TERMS + 1]; /* of the filter, for the terms and then the torque */
    float sums[SVL_LOAD_TERMS][SVL_LOAD_TERMS + 1];
    float last_speed_rad_s;
    float last_torque_nm;
    float fastest_rad_s; /* since the sums began */
    float hardest_rad_s2;
};

/*
 * With the mean speed and torque of the last millisecond. The weight, from 0 to 1, should fade out
 * towards a standstill, where friction is anything up to its limit.
 */
void svl_load_fit_step(struct svl_load_fit *self, float speed_rad_s, float torque_nm, float weight);

/* Whether the motion so far was brisk enough to tell, and has calmed down again. */
bool svl_load_fit_is_due(const struct svl_load_fit *self);

/* Starts the sums afresh. False if they gave no inertia. */
bool svl_load_fit_solve(struct svl_load_fit *self, struct svl_load *load);
