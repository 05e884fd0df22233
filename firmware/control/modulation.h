/* Space-vector modulation: from phase voltages to the three duties. */
#pragma once

#include "firmware/control/transforms.h"

/* The longest voltage vector that can point in every direction. */
static inline float svl_voltage_limit_v(float link_v)
{
    return link_v * (1.0f / SVL_SQRT3);
}

/* Centring the highest and lowest phase in the link's range is what gives the extra 15%. */
static inline void svl_modulate(struct svl_phases voltage, float link_v, float duty[3])
{
    const float highest = svl_max(voltage.u, svl_max(voltage.v, voltage.w));
    const float lowest = svl_min(voltage.u, svl_min(voltage.v, voltage.w));
    const float per_volt = 1.0f / (link_v + 1e-6f); /* a link may be empty */
    const float centre = 0.5f - 0.5f * (highest + lowest) * per_volt;
    duty[0] = svl_clamp_to_share(centre + voltage.u * per_volt);
    duty[1] = svl_clamp_to_share(centre + voltage.v * per_volt);
    duty[2] = svl_clamp_to_share(centre + voltage.w * per_volt);
}
