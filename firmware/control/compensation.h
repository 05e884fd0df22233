/* The torque that gravity and friction are known to take, at the speed of the command. */
#pragma once

#include "firmware/base/maths.h"
#include "firmware/base/settings.h"
#include "firmware/base/timebase.h"

struct svl_compensation_gains {
    struct svl_compensation_settings settings;
    float friction_filter_gain;
    float rated_nm;
};

struct svl_compensation {
    float friction_pu;
    float torque_nm;
};

static inline struct svl_compensation_gains
svl_compensation_gains_of(const struct svl_axis_settings *settings)
{
    return (struct svl_compensation_gains){
        .settings = settings->compensation,
        .friction_filter_gain =
            svl_lag_gain(settings->compensation.friction_filter_s, SVL_POSITION_PERIOD_S),
        .rated_nm = settings->motor.rated_torque_nm,
    };
}

/* Each period of the position loop. */
static inline void svl_compensation_step(struct svl_compensation *self,
                                         const struct svl_compensation_gains *gains,
                                         float speed_rad_s)
{
    const struct svl_compensation_settings *known = &gains->settings;
    const float friction_pu = speed_rad_s > known->positive_rad_s    ? known->positive_friction_pu
                              : speed_rad_s < -known->negative_rad_s ? known->negative_friction_pu
                                                                     : 0.0f;
    self->friction_pu = svl_lag(self->friction_pu, friction_pu, gains->friction_filter_gain);
    self->torque_nm = gains->rated_nm *
                      (known->gravity_pu + self->friction_pu + known->viscous_pu_s * speed_rad_s);
}
