/* The modes that command a velocity or a torque, ramped or cyclic. */
#pragma once

#include "firmware/cia402/mode.h"

struct svl_profile_velocity {
    uint32_t fast_periods;
};

struct svl_cyclic_velocity {
    float ramped_rad_s;
    float rounded_rad_s;
};

struct svl_mode_report svl_profile_velocity_step(struct svl_profile_velocity *self,
                                                 const struct svl_mode_context *context);
struct svl_mode_report svl_cyclic_velocity_step(struct svl_cyclic_velocity *self,
                                                const struct svl_mode_context *context);
struct svl_mode_report svl_profile_torque_step(const struct svl_mode_context *context);
struct svl_mode_report svl_cyclic_torque_step(const struct svl_mode_context *context);
