#include "firmware/axis/limits.h"

static float lowest_of(int32_t limits, float own_pu, float second_pu, float profile_pu)
{
    const uint32_t set = (uint32_t)limits;
    return svl_min(svl_min((set & SVL_LIMIT_OWN) != 0 ? own_pu : INFINITY,
                           (set & SVL_LIMIT_SECOND) != 0 ? second_pu : INFINITY),
                   (set & SVL_LIMIT_PROFILE) != 0 ? profile_pu : INFINITY);
}

struct svl_bounds svl_chosen_bounds(const struct svl_torque_settings *settings,
                                    struct svl_bounds of_source, uint32_t functions)
{
    const bool positive = (functions & SVL_BIT(SVL_INPUT_LIMIT_POSITIVE_TORQUE)) != 0;
    const bool negative = (functions & SVL_BIT(SVL_INPUT_LIMIT_NEGATIVE_TORQUE)) != 0;
    return (struct svl_bounds){
        .positive_torque_pu =
            lowest_of(settings->limits[positive], settings->positive_limit_pu,
                      settings->second_positive_limit_pu, of_source.positive_torque_pu),
        .negative_torque_pu =
            lowest_of(settings->limits[negative], settings->negative_limit_pu,
                      settings->second_negative_limit_pu, of_source.negative_torque_pu),
        .speed_rad_s = of_source.speed_rad_s,
    };
}

float svl_selected_speed_limit_rad_s(const struct svl_torque_settings *settings, uint32_t functions,
                                     uint32_t assigned)
{
    const uint32_t input = SVL_BIT(SVL_INPUT_SELECT_SPEED_LIMIT);
    return (assigned & input) != 0 ? settings->selected_speed_limit_rad_s[(functions & input) != 0]
                                   : INFINITY;
}
