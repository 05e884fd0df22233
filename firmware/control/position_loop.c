#include "firmware/control/position_loop.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

static float for_command(int32_t source, float gain)
{
    return source == SVL_FEEDFORWARD_BOTH || source == SVL_FEEDFORWARD_INTERNAL ? gain : 0.0f;
}

static float for_offset(int32_t source, float gain)
{
    return source == SVL_FEEDFORWARD_OFFSET ? gain : 0.0f;
}

void svl_position_gains_derive(struct svl_position_gains *self,
                               const struct svl_axis_settings *settings)
{
    const struct svl_gain_settings *gain = &settings->gain;
    const float inertia = svl_total_inertia_kg_m2(settings);
    *self = (struct svl_position_gains){
        .rad_s_per_count =
            gain->position_per_s * SVL_TWO_PI / (float)settings->motor.counts_per_turn,
        .bias_rad_s = gain->bias_rad_s,
        .window_counts = (float)settings->position.window_counts,
        .speed_feedforward = for_command(gain->speed_feedforward_source, gain->speed_feedforward),
        .speed_offset_gain = for_offset(gain->speed_feedforward_source, gain->speed_feedforward),
        .adds_speed_offset = gain->speed_feedforward_source == SVL_FEEDFORWARD_BOTH,
        .speed_filter_gain = svl_lag_gain(gain->speed_feedforward_filter_s, SVL_POSITION_PERIOD_S),
        .torque_nm_s = for_command(gain->torque_feedforward_source, gain->torque_feedforward) *
                       inertia * SVL_POSITION_HZ,
        .torque_offset_gain = for_offset(gain->torque_feedforward_source, gain->torque_feedforward),
        .adds_torque_offset = gain->torque_feedforward_source == SVL_FEEDFORWARD_BOTH,
        .torque_filter_gain =
            svl_lag_gain(gain->torque_feedforward_filter_s, SVL_POSITION_PERIOD_S),
    };
}

void svl_position_loop_anticipate(struct svl_position_loop *self,
                                  const struct svl_position_gains *gains, float speed_rad_s,
                                  float speed_offset_rad_s, float torque_offset_nm)
{
    self->speed_feedforward_rad_s = svl_lag(self->speed_feedforward_rad_s,
                                            gains->speed_feedforward * speed_rad_s +
                                                gains->speed_offset_gain * speed_offset_rad_s,
                                            gains->speed_filter_gain);
    self->torque_feedforward_nm =
        svl_lag(self->torque_feedforward_nm,
                gains->torque_nm_s * (speed_rad_s - self->last_speed_rad_s) +
                    gains->torque_offset_gain * torque_offset_nm,
                gains->torque_filter_gain);
    self->last_speed_rad_s = speed_rad_s;
}

float svl_position_lag_counts(const struct svl_position_gains *gains, float extra_rad_s_per_count,
                              float speed_rad_s)
{
    const float rad_s_per_count = gains->rad_s_per_count + extra_rad_s_per_count;
    if (rad_s_per_count <= 0.0f) {
        return 0.0f;
    }
    return speed_rad_s * (1.0f - gains->speed_feedforward) / rad_s_per_count;
}
