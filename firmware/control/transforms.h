/* Clarke and Park transforms, amplitude-invariant: a vector's length is a phase's peak value. */
#pragma once

#include "firmware/base/maths.h"

/* In the stator's frame, with alpha along phase U. */
struct svl_alpha_beta {
    float alpha;
    float beta;
};

/* In the rotor's frame, with d along the magnets. */
struct svl_dq {
    float d;
    float q;
};

struct svl_phases {
    float u;
    float v;
    float w;
};

static inline struct svl_alpha_beta svl_clarke(float u, float v)
{
    return (struct svl_alpha_beta){u, (u + 2.0f * v) * (1.0f / SVL_SQRT3)};
}

static inline struct svl_phases svl_inverse_clarke(struct svl_alpha_beta vector)
{
    const float shared = -0.5f * vector.alpha;
    const float opposed = (0.5f * SVL_SQRT3) * vector.beta;
    return (struct svl_phases){vector.alpha, shared + opposed, shared - opposed};
}

static inline struct svl_dq svl_park(struct svl_alpha_beta vector, struct svl_sincos angle)
{
    return (struct svl_dq){vector.alpha * angle.cos + vector.beta * angle.sin,
                           vector.beta * angle.cos - vector.alpha * angle.sin};
}

static inline struct svl_alpha_beta svl_inverse_park(struct svl_dq vector, struct svl_sincos angle)
{
    return (struct svl_alpha_beta){vector.d * angle.cos - vector.q * angle.sin,
                                   vector.d * angle.sin + vector.q * angle.cos};
}

static inline struct svl_phases svl_to_phases(struct svl_dq vector, struct svl_sincos angle)
{
    return svl_inverse_clarke(svl_inverse_park(vector, angle));
}

/* The angle a little further on, for much less than a second svl_sincos(). */
static inline struct svl_sincos svl_advance(struct svl_sincos angle, float small_rad)
{
    const float square = small_rad * small_rad;
    const float sine = small_rad * (1.0f - square * (1.0f / 6));
    const float cosine = 1.0f - square * 0.5f;
    return (struct svl_sincos){angle.sin * cosine + angle.cos * sine,
                               angle.cos * cosine - angle.sin * sine};
}
