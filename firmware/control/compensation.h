/* Torque for what is known or can be seen to load the motor: gravity, friction, cogging, the rest.
 */
#pragma once

#include "firmware/base/settings.h"

struct svl_compensation_gains {
    struct svl_compensation_settings settings;
    float rated_nm;
    float friction_filter_gain;
    float cogging_nm; /* for one per unit, with the motor's own sign */

    float observer_share;
    float observer_gain; /* for one period of the speed loop */
    float observer_nm_s;
};

struct svl_compensation {
    float friction_nm;
    float disturbance_nm;
    float last_speed_rad_s;
};

void svl_compensation_gains_derive(struct svl_compensation_gains *self,
                                   const struct svl_axis_settings *settings);

/* Each period of the position loop. `turn_phase` is the encoder's angle, where 2^32 is a turn. */
float svl_known_load_nm(struct svl_compensation *self, const struct svl_compensation_gains *gains,
                        float command_rad_s, float shaft_rad_s, uint32_t turn_phase);

/* Each period of the speed loop, with the torque that is left of the last command for the rest. */
float svl_observed_load_nm(struct svl_compensation *self,
                           const struct svl_compensation_gains *gains, float torque_nm,
                           float speed_rad_s);
