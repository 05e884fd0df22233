#include "firmware/base/commands.h"

void svl_commands_init(struct svl_commands *self)
{
    const float unlimited = 1e12f;
    *self = (struct svl_commands){
        .acceleration_units_s2 = unlimited,
        .deceleration_units_s2 = unlimited,
        .quick_deceleration_units_s2 = unlimited,
        .torque_slope_pu_s = unlimited,
        .maximum_units_s = unlimited,
        .maximum_rad_s = unlimited,
        .maximum_acceleration_units_s2 = unlimited,
        .maximum_deceleration_units_s2 = unlimited,
        .maximum_torque_pu = unlimited,
        .positive_torque_pu = unlimited,
        .negative_torque_pu = unlimited,
        .homing_acceleration_units_s2 = unlimited,
    };
}
