/* The modes of an axis, and where its own commands come from in each. See settings.h for the units.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_MAX_SEGMENTS = 16,
    SVL_MAX_SPEED_STEPS = 8,
};

enum svl_mode {
    SVL_MODE_NONE,
    SVL_MODE_POSITION,
    SVL_MODE_SPEED,
    SVL_MODE_TORQUE,
    SVL_MODE_PROFILE, /* a bus master commands the axis, by CiA 402 */
};

/* Which limits of torque hold, as a mask. The lowest of them counts. */
enum svl_limit_set {
    SVL_LIMIT_OWN = 1u << 0,
    SVL_LIMIT_SECOND = 1u << 1,
    SVL_LIMIT_PROFILE = 1u << 2,
};

/* The mode with the first mode input off, and then on; or, of three, as both inputs choose. */
enum svl_mode_switching {
    SVL_MODES_FIXED,
    SVL_MODES_TORQUE_SPEED,
    SVL_MODES_SPEED_POSITION,
    SVL_MODES_TORQUE_POSITION,
    SVL_MODES_TORQUE_SPEED_POSITION,
};

enum svl_source {
    SVL_SOURCE_NONE,
    SVL_SOURCE_PARAMETER,
    SVL_SOURCE_TABLE, /* position segments, or speed steps */
    SVL_SOURCE_PULSES,
    SVL_SOURCE_ANALOG,
    SVL_SOURCE_PWM,
};

enum svl_sequence {
    SVL_SEQUENCE_ONCE,
    SVL_SEQUENCE_ONCE_WITHOUT_WAITS,
    SVL_SEQUENCE_LOOP,
    SVL_SEQUENCE_SELECTED, /* by the input terminals */
    SVL_SEQUENCE_STEPWISE, /* the next segment at each call; speed steps run once through */
};

enum svl_homing_trigger {
    SVL_TRIGGER_NONE,
    SVL_TRIGGER_INPUT_HOMES,
    SVL_TRIGGER_INPUT_RETURNS,
    SVL_TRIGGER_INPUT_SETS_ORIGIN,
    SVL_TRIGGER_FIRST_ENABLE,
};

enum svl_soft_limits {
    SVL_SOFT_LIMITS_OFF,
    SVL_SOFT_LIMITS_ON,
    SVL_SOFT_LIMITS_ONCE_HOMED
};

struct svl_operation_settings {
    int32_t mode;      /* enum svl_mode */
    int32_t switching; /* enum svl_mode_switching; it overrules the mode */
    bool enable;       /* beside the enable input */
    bool emergency_stop;
    bool reverse;        /* clockwise is positive */
    bool swapped_phases; /* the motor's V and W are wired the other way round */
    bool master_enables; /* in the local modes too, by the controlword */
    float start_delay_s;
    float energise_s; /* from the enable until the brake may open */
};

/* Two places that a command may come from, and the choice between them. */
struct svl_source_settings {
    int32_t first; /* enum svl_source */
    int32_t second;
    bool use_second;
    bool ignores_sign; /* of the value in a parameter or a table */
};

struct svl_position_settings {
    int32_t source; /* enum svl_source */
    float smoothing_s;
    bool smooths_twice; /* two such lags in a row */
    float averaging_s;  /* up to 512 ms */
    int32_t near_counts;
    bool ignore_clear_input;
    bool clears_on_edge;         /* and not for as long as that input is on */
    bool starts_at_zero;         /* at power-on, whatever the encoder reads */
    int32_t start_origin_counts; /* else the reading that is zero, until homing finds another */
    int32_t motor_turns_per_load_turn; /* of a rotary axis; 0 for a linear one */
    int32_t window_counts;
    bool window_in_units; /* the window is given in units, and not in counts */
    float window_s;
    bool waits_for_command; /* to end, before the axis counts as in position */
    int32_t soft_limits;    /* enum svl_soft_limits */
    int32_t soft_minimum_units;
    int32_t soft_maximum_units;
    bool ignores_limit_switches; /* but for homing */
    float backlash_units; /* the shaft goes this much further forward than the position says... */
    bool backlash_in_reverse; /* ...or further back, after a move that way */
    float backlash_filter_s;
    bool soft_limits_need_position; /* they do not hold against a command of speed or torque */
    bool ramps_past_soft_limits;    /* the quick ramp begins there; else the command ends there */
    bool restarts_at_preop;         /* the position is taken afresh, as at power-on */
};

/* Counts = units * numerator / denominator * (counts_per_turn * feed_turns / feed_units). */
struct svl_gear_settings {
    int32_t numerator;
    int32_t denominator;
    int32_t feed_units;
    int32_t feed_turns;
    int32_t second_numerator; /* while the input for the second gear is on */
    int32_t second_denominator;
    float minimum_ratio;
    float maximum_ratio;
};

struct svl_speed_settings {
    struct svl_source_settings source;
    float command_rad_s;
    float jog_rad_s;
    float ramp_up_s_per_krpm;
    float ramp_down_s_per_krpm;
    float smoothing_s; /* a lag on the command, ahead of the ramps */
    bool smooths_twice;
    float s_curve_s;           /* the time in which a ramp gets to its slope, and back */
    bool ramps_cyclic_command; /* those three shape the target of csv as well */
    float reached_rad_s;
    float reached_filter_s;
    float turning_rad_s;
    float zero_rad_s; /* for the zero-speed output, and for the clamp on a slower command */
    float display_filter_s;
};

struct svl_torque_settings {
    struct svl_source_settings source;
    float command_pu;
    float peak_nm; /* 0: whatever the peak current gives */
    float positive_limit_pu;
    float negative_limit_pu;
    float second_positive_limit_pu;
    float second_negative_limit_pu;
    int32_t limits[2]; /* enum svl_limit_set: with the input of that direction off, and on */
    bool ignores_profile_limits;      /* 60E0h and 60E1h; 6072h still holds */
    float positive_speed_limit_rad_s; /* in torque mode */
    float negative_speed_limit_rad_s;
    float selected_speed_limit_rad_s[2]; /* if there is an input for them: off, and on */
    float reached_base_pu; /* the output is on from base + on, and off below base + off */
    float reached_on_pu;
    float reached_off_pu;
};

/* The position command of SVL_SOURCE_PARAMETER. Each of these may change during the move. */
struct svl_move_settings {
    int32_t target_units;
    float speed_rad_s;
    float ramp_up_s_per_krpm;
    float ramp_down_s_per_krpm;
    bool relative; /* to the last target, once for each rising edge of the segments' run input */
};

struct svl_segment {
    int32_t position_units;
    float speed_rad_s;
    float ramp_s_per_krpm;
    float wait_s;
};

struct svl_segment_settings {
    int32_t sequence; /* enum svl_sequence */
    int32_t first;    /* counted from 0 */
    int32_t count;    /* from the top of the list to the last one that runs */
    bool absolute;
    bool finishes_segment;   /* when the run input goes off; else it stops at once */
    bool resumes_segment;    /* that such a stop has cut short */
    bool restart_from_first; /* after an interruption; else with the next segment */
    struct svl_segment list[SVL_MAX_SEGMENTS];
};

struct svl_speed_step {
    float speed_rad_s;
    float duration_s;
};

struct svl_speed_step_settings {
    int32_t sequence; /* enum svl_sequence */
    int32_t count;
    float ramp_up_s_per_krpm;
    float ramp_down_s_per_krpm;
    struct svl_speed_step list[SVL_MAX_SPEED_STEPS];
};

struct svl_homing_settings {
    int32_t trigger; /* enum svl_homing_trigger */
    int32_t method;  /* enum svl_homing_method */
    float fast_rad_s;
    float slow_rad_s;
    float ramp_s_per_krpm;
    float timeout_s; /* 0: none */
    float hard_stop_torque_pu;
    int32_t offset_units;  /* the position that homing ends with */
    bool adds_offset;      /* to the position that the mark had */
    bool move_by_offset;   /* from the mark, which is then zero; else the mark gets that position */
    bool stop_at_limit;    /* and wait for the next start, where the method would turn round */
    bool keep_origin;      /* over a power cut */
    bool needs_input_held; /* it gives up when the input that started it goes off */
    bool not_if_absolute;  /* a multi-turn encoder's zero is the origin, and homing is an error */
    bool needs_speeds;     /* a speed of zero is an error, and no reason to wait */
    bool needs_enable;     /* a start without it is an error, and not just in vain */
};
