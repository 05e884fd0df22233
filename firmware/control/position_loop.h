/* The position loop: proportional, with the command's speed and acceleration fed forward. */
#pragma once

#include "firmware/base/maths.h"
#include "firmware/base/settings.h"

struct svl_position_gains {
    float rad_s_per_count;
    float bias_rad_s;
    float window_counts;
    float speed_feedforward;
    float speed_filter_gain;
    float torque_nm_s; /* for a change of speed within one period */
    float torque_filter_gain;
    float speed_offset_gain; /* of an offset that goes through the filter */
    float torque_offset_gain;
    bool adds_speed_offset; /* as it is */
    bool adds_torque_offset;
};

struct svl_position_loop {
    float last_speed_rad_s;
    float speed_feedforward_rad_s;
    float torque_feedforward_nm;
};

void svl_position_gains_derive(struct svl_position_gains *self,
                               const struct svl_axis_settings *settings);

/* Each period, with the speed of the command. The speed loop alone uses the torque from it too. */
void svl_position_loop_anticipate(struct svl_position_loop *self,
                                  const struct svl_position_gains *gains, float speed_rad_s,
                                  float speed_offset_rad_s, float torque_offset_nm);

static inline float svl_position_loop_speed(const struct svl_position_loop *self,
                                            const struct svl_position_gains *gains,
                                            float error_counts)
{
    const float bias_rad_s = fabsf(error_counts) > gains->window_counts
                                 ? copysignf(gains->bias_rad_s, error_counts)
                                 : 0.0f;
    return gains->rad_s_per_count * error_counts + bias_rad_s + self->speed_feedforward_rad_s;
}

/* The error with which the loop follows a steady speed, while gain switching adds so much. */
float svl_position_lag_counts(const struct svl_position_gains *gains, float extra_rad_s_per_count,
                              float speed_rad_s);
