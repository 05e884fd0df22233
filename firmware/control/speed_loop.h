/* The speed loop: a PI from speed to torque, on a speed that is estimated from encoder counts. */
#pragma once

#include "firmware/base/settings.h"
#include "firmware/control/band_pass.h"

struct svl_range {
    float low;
    float high;
};

/* Those that gain switching has two sets of. */
struct svl_pi_gains {
    float speed_filter_gain;
    float proportional_nm_s;
    float integral_nm_s; /* each period */
    float torque_filter_gain;
};

struct svl_speed_gains {
    float rad_s_per_count; /* of a step of one count in one period */
    struct svl_pi_gains first;
    struct svl_band_gains notch[SVL_NOTCH_COUNT];
    struct svl_band_gains low_pass;
    struct svl_band_gains damping[2];
    bool has_notches; /* or the low-pass */
    bool has_damping;
    float withheld_share;   /* of a step in the command, at first... */
    float command_lag_gain; /* ...and how fast it is let through */
};

struct svl_speed_loop {
    struct svl_pi_gains pi; /* in force */
    float error_rad_s;
    float speed_rad_s;
    float lagging_command_rad_s;
    struct svl_sum integral_nm;
    float smoothed_nm;
    struct svl_band_pass notch[SVL_NOTCH_COUNT];
    struct svl_band_pass low_pass;
    struct svl_band_pass damping[2];
    float torque_nm;
    bool torque_limited;
    bool speed_limited;
};

/* An integral time of 0 is none. */
struct svl_pi_gains svl_pi_gains(float proportional_nm_s, float integral_s, float speed_filter_hz,
                                 float torque_filter_s);

void svl_speed_gains_derive(struct svl_speed_gains *self, const struct svl_axis_settings *settings);

/* Each period, whether the power is on or not. A change of `pi` makes no step in the torque. */
void svl_speed_loop_measure(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                            const struct svl_pi_gains *pi, float moved_counts);

/* `starved` says that the current loop is out of voltage, which is a limit like any other. */
void svl_speed_loop_follow(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                           float command_rad_s, float feedforward_nm, struct svl_range limit_nm,
                           bool starved);

/* Gives the commanded torque, but for what it takes to stay within the range of speeds. */
void svl_speed_loop_guard(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                          float command_nm, struct svl_range limit_rad_s,
                          struct svl_range limit_nm);

/* While the gates are off. */
void svl_speed_loop_rest(struct svl_speed_loop *self);
