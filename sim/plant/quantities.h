/* The quantities that the parts of the plant hand to each other, and conversions between them. */
#pragma once

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

#define SVL_PLANT_UNITS_PER_TURN ((int64_t)1 << 32)
#define SVL_PLANT_UNITS_PER_RAD ((float)SVL_PLANT_UNITS_PER_TURN / SVL_TWO_PI)
#define SVL_AMBIENT_DEGREES 25.0f

/* Temperatures move slowly, and a shorter step would be lost in a float's rounding. */
enum {
    SVL_THERMAL_TICKS = 10 * SVL_TICKS_PER_MS
};
#define SVL_THERMAL_PERIOD_S (SVL_THERMAL_TICKS * SVL_TICK_S)

enum svl_lead {
    SVL_LEAD_U,
    SVL_LEAD_V,
    SVL_LEAD_W,
    SVL_LEAD_COUNT,
    SVL_LEAD_NONE = SVL_LEAD_COUNT,
};

/* A value for each of the motor's leads. */
struct svl_leads {
    float of[SVL_LEAD_COUNT];
};

/* The same as a vector in the stator's frame: alpha lies along U, and amplitudes are kept. */
struct svl_stator {
    float alpha;
    float beta;
};

static inline struct svl_stator svl_stator_from_leads(struct svl_leads leads)
{
    const float u = leads.of[SVL_LEAD_U];
    const float v = leads.of[SVL_LEAD_V];
    const float w = leads.of[SVL_LEAD_W];
    return (struct svl_stator){((u - v) + (u - w)) * (1.0f / 3), (v - w) * (1.0f / SVL_SQRT3)};
}

static inline struct svl_leads svl_leads_from_stator(struct svl_stator vector)
{
    const float shared = -0.5f * vector.alpha;
    const float opposed = (SVL_SQRT3 / 2) * vector.beta;
    return (struct svl_leads){{vector.alpha, shared + opposed, shared - opposed}};
}

static inline struct svl_stator svl_stator_sum(struct svl_stator a, struct svl_stator b)
{
    return (struct svl_stator){a.alpha + b.alpha, a.beta + b.beta};
}

static inline struct svl_stator svl_stator_scaled(struct svl_stator vector, float factor)
{
    return (struct svl_stator){vector.alpha * factor, vector.beta * factor};
}

static inline float svl_stator_dot(struct svl_stator a, struct svl_stator b)
{
    return a.alpha * b.alpha + a.beta * b.beta;
}

/* Ends a decay at zero, long before it reaches the denormal numbers, which are slow. */
static inline float svl_without_dust(float value)
{
    return fabsf(value) < 1e-12f ? 0.0f : value;
}

/* In two steps, because a cast from float to int64_t needs doubles on a microcontroller. */
static inline int64_t svl_plant_units(float angle_rad)
{
    const float farthest_turns = 1e9f;
    const float turns = svl_clamp(angle_rad / SVL_TWO_PI, -farthest_turns, farthest_turns);
    const int32_t whole = svl_round(turns);
    const int32_t rest = svl_round((turns - (float)whole) * (float)SVL_PLANT_UNITS_PER_TURN);
    return whole * SVL_PLANT_UNITS_PER_TURN + rest;
}
