/* Settings for commands that come as pulses, a voltage or a duty, and for the pulse output. */
#pragma once

#include "firmware/base/board.h"

struct svl_pulse_settings {
    int32_t format; /* enum svl_pulse_format */
    bool falling_edge;
    bool inverted;
    float highest_hz; /* that the input's filter lets through; 0: no filter */
    bool ignore_inhibit_input;
    bool owed_at_limit;  /* what a limit keeps the axis from following stays a following error */
    bool owed_while_off; /* likewise while the servo is off */
};

/* The command is (input - offset - drift) times the scale, and zero within the dead band. */
struct svl_analog_settings {
    float offset_v;
    float drift_v;
    float dead_band_v;
    float filter_s;
    float speed_rad_s_per_v;
    float torque_pu_per_v;
};

/* The same for a duty, from 0 to 1. */
struct svl_pwm_settings {
    float offset;
    float dead_band;
    float filter_s;
    float full_speed_rad_s;
    float full_torque_pu;
};

/* The shaft's position, as an incremental encoder of this many lines would give it. */
struct svl_pulse_output_settings {
    int32_t pulses_per_turn; /* 0: off */
    bool inverted;
    bool muted;
};
