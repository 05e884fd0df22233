/*
 * A second-order band-pass with a gain of one at its centre; a signal less some of it is a notch.
 * The state-variable form stays exact at low frequencies, and takes new coefficients without a
 * kick.
 */
#pragma once

#include "firmware/base/maths.h"

struct svl_band_gains {
    float tangent;
    float normal;
    float weight; /* of the output; 0 if the filter is off */
};

struct svl_band_pass {
    float band;
    float low;
};

/* `turns` is the centre frequency over the sampling rate, below a half. */
static inline struct svl_band_gains svl_band_gains(float turns, float width, float weight)
{
    const struct svl_sincos half = svl_sincos((uint32_t)(turns * 2147483648.0f));
    const float tangent = half.sin / half.cos;
    return (struct svl_band_gains){tangent, 1.0f / (1.0f + tangent * (tangent + width)),
                                   weight * width};
}

static inline float svl_band_pass_step(struct svl_band_pass *self,
                                       const struct svl_band_gains *gains, float input)
{
    if (gains->weight == 0.0f) {
        *self = (struct svl_band_pass){.low = input};
        return 0.0f;
    }
    const float band = gains->normal * (self->band + gains->tangent * (input - self->low));
    self->low += 2.0f * gains->tangent * band;
    self->band = fabsf(band) < 1e-20f ? 0.0f : 2.0f * band - self->band;
    return gains->weight * band;
}

/* The same filter's low-pass output, whose damping ratio is half the width. Off, it passes all. */
static inline float svl_low_pass_step(struct svl_band_pass *self,
                                      const struct svl_band_gains *gains, float input)
{
    const float before = self->low;
    svl_band_pass_step(self, gains, input);
    return gains->weight == 0.0f ? input : 0.5f * (before + self->low);
}
