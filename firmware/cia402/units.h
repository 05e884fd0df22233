/* Between the master's units, with their polarity and their 32 bits, and the axis's own. */
#pragma once

#include "firmware/axis/axis.h"

static inline int64_t svl_position_polarity(const struct svl_axis *axis, int64_t value)
{
    return axis->config->settings.profile.invert_position ? -value : value;
}

static inline int64_t svl_units_to_counts(const struct svl_axis *axis, int64_t units)
{
    return axis->origin.counts +
           svl_gear_counts(axis->config->gear,
                           svl_position_polarity(axis, units - axis->origin.offset_units));
}

static inline int64_t svl_counts_to_units(const struct svl_axis *axis, int64_t counts)
{
    return axis->origin.offset_units +
           svl_position_polarity(axis,
                                 svl_gear_units(axis->config->gear, counts - axis->origin.counts));
}

/* Of all the positions that the bus shows as `wrapped`, the one nearest to `near_units`. */
static inline int64_t svl_unwrap(int32_t wrapped, int64_t near_units)
{
    return near_units + (int32_t)((uint32_t)wrapped - (uint32_t)near_units);
}

static inline float svl_to_rad_s(const struct svl_axis *axis, float units_s)
{
    return units_s * axis->config->rad_per_unit;
}

/* To an order, a rate of zero would mean no limit; to a master, it is the slowest. */
static inline float svl_to_rad_s2(const struct svl_axis *axis, float units_s2, float most_units_s2)
{
    return svl_max(svl_min(units_s2, most_units_s2), 1.0f) * axis->config->rad_per_unit;
}

static inline float svl_inverted_if(bool inverted, float value)
{
    return inverted ? -value : value;
}

static inline float svl_velocity_polarity(const struct svl_axis *axis, float value)
{
    return axis->config->settings.profile.invert_velocity ? -value : value;
}

static inline float svl_torque_polarity(const struct svl_axis *axis, float value)
{
    return axis->config->settings.profile.invert_torque ? -value : value;
}
