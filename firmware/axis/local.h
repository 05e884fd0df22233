/* Local control: the source that commands an axis from its terminals and parameters. */
#pragma once

#include "firmware/axis/local_homing.h"
#include "firmware/motion/analog_command.h"
#include "firmware/motion/direct_move.h"
#include "firmware/motion/pulse_command.h"
#include "firmware/motion/segments.h"
#include "firmware/motion/speed_steps.h"

struct svl_local {
    struct svl_segments segments;
    struct svl_direct_move move;
    struct svl_speed_steps steps;
    struct svl_pulse_command pulses;
    struct svl_analog_command analog;
    int64_t pulse_target_counts;
    bool follows_pulses;
    uint32_t last_functions;
    struct svl_local_homing homing;
    float slope_share;       /* of the ramp in force, along an S-curve */
    float smoothed_rad_s[2]; /* the speed command, after each of its lags */
    bool jogging;
};

/* Each millisecond: fills in the axis's demand. Takes new actions, and returns those that ended. */
uint32_t svl_local_step(struct svl_local *self, struct svl_axis *axis, uint32_t actions);

/* In its place, while a master commands the axis: the inputs that only move a zero still act. */
void svl_local_assist(struct svl_local *self, struct svl_axis *axis, uint32_t actions);

/* Each millisecond, whoever commands the axis: measures the pulse, analog and PWM inputs. */
void svl_local_listen(struct svl_local *self, const struct svl_axis *axis,
                      const struct svl_sample *sample);

/* Each period of the position loop, with the board's count of command pulses. */
void svl_local_take_pulses(struct svl_local *self, struct svl_axis *axis, uint16_t count);

static inline bool svl_local_enable(const struct svl_axis_settings *settings, uint32_t functions)
{
    return settings->operation.enable || (functions & SVL_BIT(SVL_INPUT_ENABLE)) != 0;
}

/* What the run and direction inputs make of a speed command: +1, -1 or 0 times it. */
float svl_local_speed_factor(const struct svl_axis *axis);
