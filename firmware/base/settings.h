/*
 * Everything that can be set, once for all models. A model's table ties each of its parameters to a
 * member here by that member's path, such as `speed.ramp_up_s_per_krpm`, so the names are stable.
 *
 * Units are SI, but for `_pu` (a share of the motor's rated torque), `_counts` (of the encoder) and
 * `_units` (the user's, on the far side of the gear). A choice is an int32_t that holds the enum
 * named beside it.
 */
#pragma once

#include "firmware/base/board.h"
#include "firmware/base/canopen.h"
#include "firmware/base/commands.h"
#include "firmware/base/functions.h"
#include "firmware/base/homing_method.h"
#include "firmware/base/signal_settings.h"
#include "firmware/base/stop.h"
#include "firmware/base/tuning_settings.h"

enum {
    SVL_MAX_VIRTUAL_TERMINALS = 16,
    SVL_MAX_STANDING_INPUTS = 2,
    SVL_COMPARE_POINTS = 2,
    SVL_MAX_SEGMENTS = 16,
    SVL_MAX_SPEED_STEPS = 8,
    SVL_MAX_OWN_SETTINGS = 64,
};

#define SVL_HEATSINK_LIMIT_DEGREES 90.0f

enum svl_mode {
    SVL_MODE_NONE,
    SVL_MODE_POSITION,
    SVL_MODE_SPEED,
    SVL_MODE_TORQUE,
    SVL_MODE_PROFILE, /* a bus master commands the axis, by CiA 402 */
};

/* When a running axis takes a new mode of operation. */
enum svl_mode_change {
    SVL_CHANGE_AT_ONCE,
    SVL_CHANGE_UNLESS_HOMING,
    SVL_CHANGE_AT_REST,
    SVL_CHANGE_AFTER_RAMP, /* a mode of velocity or torque stops first; and never during homing */
    SVL_CHANGE_OR_DROP,    /* at rest; a request at another time is forgotten, and does not wait */
};

/* The upper half of 60FDh. */
enum svl_inputs_layout {
    SVL_INPUTS_PLAIN,      /* six inputs, a gap, and the two probes */
    SVL_INPUTS_WITH_INDEX, /* the index, the probes, a gap, three inputs, both limits of torque */
};

/* Which limits of torque hold, as a mask. The lowest of them counts. */
enum svl_limit_set {
    SVL_LIMIT_OWN = 1u << 0,
    SVL_LIMIT_SECOND = 1u << 1,
    SVL_LIMIT_PROFILE = 1u << 2,
};

enum svl_probe_source {
    SVL_PROBE_INPUT_1,
    SVL_PROBE_INPUT_2,
    SVL_PROBE_INDEX,
    SVL_PROBE_HOME_SWITCH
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

/* What feeds a loop forward. */
enum svl_feedforward {
    SVL_FEEDFORWARD_BOTH, /* the command's own rate through gain and filter, and the offset as is */
    SVL_FEEDFORWARD_NONE,
    SVL_FEEDFORWARD_INTERNAL,
    SVL_FEEDFORWARD_OFFSET, /* the master's, through gain and filter */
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

/* What an axis does when the one that it is tied to has a fault. */
enum svl_linked_stop_mode {
    SVL_LINKED_STOP_NONE,
    SVL_LINKED_STOP_FOLLOWS, /* that axis to rest, and then goes off */
    SVL_LINKED_STOP_DISABLES,
};

enum svl_brake_control {
    SVL_BRAKE_IF_FITTED, /* the motor has one, or an output has the brake function */
    SVL_BRAKE_ALWAYS,
    SVL_BRAKE_NEVER,
};

enum svl_mains_loss {
    SVL_MAINS_LOSS_RUNS_ON, /* for as long as the DC link lasts */
    SVL_MAINS_LOSS_DISABLES,
    SVL_MAINS_LOSS_STOPS_AT_ONCE, /* at zero speed, whatever the stop on a disable is */
    /* As the options of CiA 402's object 6007h. */
    SVL_MAINS_LOSS_FAULTS,
    SVL_MAINS_LOSS_DISABLES_VOLTAGE,
    SVL_MAINS_LOSS_QUICK_STOPS,
};

/* Which parameters a write also stores, as a mask. */
enum svl_stored_on_write {
    SVL_STORE_VENDORS = 1u << 0,
    SVL_STORE_PROFILES = 1u << 1, /* the objects from 6000h up */
};

enum svl_regen_resistor {
    SVL_REGEN_BUILT_IN,
    SVL_REGEN_EXTERNAL,
    SVL_REGEN_BOTH,
    SVL_REGEN_NONE
};

enum svl_serial_format {
    SVL_SERIAL_8N1,
    SVL_SERIAL_8N2,
    SVL_SERIAL_8E1,
    SVL_SERIAL_8O1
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

struct svl_gain_settings {
    int32_t automatic; /* a mask: the groups of the model's table of levels that the level sets */
    int32_t custom_groups;
    int32_t level;
    bool level_locks; /* what the level sets cannot be written */
    float current_bandwidth_rad_s;
    float current_filter_s;
    float speed_rad_s;          /* the speed loop's crossover, if the inertia ratio is right */
    float speed_integral_s;     /* 0: no integral action */
    bool without_integral;      /* the same, where a vendor says it with the longest time */
    float speed_command_weight; /* in the proportional part; 1 is a plain PI */
    float speed_filter_hz;      /* from 4 kHz up, no filter */
    float torque_filter_s;
    float position_per_s;
    float bias_rad_s;    /* added to the speed, towards the command, outside the position window */
    float inertia_ratio; /* load over rotor */
    int32_t speed_feedforward_source; /* enum svl_feedforward */
    float speed_feedforward;
    float speed_feedforward_filter_s;
    int32_t torque_feedforward_source;
    float torque_feedforward;
    float torque_feedforward_filter_s;
};

/* A negative d current that keeps the motor's voltage within reach of the link. */
struct svl_weakening_settings {
    bool enable;
    float voltage_share; /* of the most that the link can give: it holds the voltage there */
    float integral_s;
    float current_pu; /* at most; a share of the rated current */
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
    float averaging_s;  /* up to 128 ms */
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

/* Each way to stop is an enum svl_stop. */
struct svl_stop_settings {
    int32_t disable;
    int32_t disable_sequel; /* joined to it, where a vendor has a parameter for each half */
    int32_t fault;          /* SVL_REACTION_STOP */
    int32_t power_cut;      /* SVL_REACTION_CUT: coast or dynamic brake */
    int32_t emergency;
    int32_t overtravel;
    int32_t mains_loss;    /* enum svl_mains_loss */
    int32_t without_mains; /* for SVL_MAINS_LOSS_DISABLES; SVL_STOP_USUAL: as on a disable */
    float ramp_s_per_krpm; /* the quick ramp, where no master gives one */
    float torque_pu;
    float standstill_rad_s;
    float fault_limit_s; /* a fault's stop with no ramp becomes a power cut after this; 0: never */
    float fault_hold_s;  /* the power stays on for this long after a fault's stop */
};

/* For two axes of a drive that carry one load. */
struct svl_linked_stop_settings {
    int32_t mode; /* enum svl_linked_stop_mode */
    int32_t axes; /* a mask of this axis and the other */
    float end_rad_s;
    float speed_feedforward;
};

struct svl_brake_settings {
    int32_t control;         /* enum svl_brake_control */
    float lead_s;            /* the release comes this long before the power */
    float release_s;         /* from the release until commands are followed */
    float engage_s;          /* from the engagement, at rest, until the power goes off */
    float engage_rad_s;      /* a turning motor is braked below this speed... */
    float engage_latest_s;   /* ...or after this time */
    float engage_turning_s;  /* engage_s after a disable that found it turning; 0: the same */
    bool needs_powered_stop; /* where a stop without power is chosen, it is at zero speed */
};

struct svl_protection_settings {
    int32_t following_error_counts; /* 0: not watched */
    bool following_error_in_units;
    float following_error_s;
    float overspeed_rad_s; /* 0: 120% of the motor's maximum */
    float overload_s;      /* the time to the trip, from cold, at 300% of rated current */
    float overload_pu;     /* the current that can be carried for ever, if below 1.15; 0: that */
    bool overload_derates; /* to the rated torque, in place of the trip */
    bool watch_overload;
    bool watch_stall;
    float stall_s;
    float speed_error_rad_s; /* from the command's own speed; 0: not watched, as for the next two */
    float saturation_s;      /* at the torque limit */
    float excursion_turns;   /* beyond every place that the position command has been to */
    float overcurrent_share; /* of the stage's own trip level; 0: all of it */
    float reset_input_s;     /* for which it must be on */
    bool watch_runaway;
    float runaway_torque_pu;
    float runaway_speed_rad_s;
    float runaway_filter_s;
    float runaway_s;
    bool ignore_encoder_battery;
    bool ignore_turns_overflow;
    bool history_has_warnings;
    int32_t history_repeats; /* an alarm that is among this many last ones is not noted again */
    int32_t history_index;   /* which fault the history's signals show: 0 is the present one */
};

/* CiA 402. Each way to stop is an enum svl_stop; unless it holds, stop.disable says what follows.
 */
struct svl_profile_settings {
    int32_t quick_stop;
    int32_t shutdown_stop;
    int32_t voltage_stop; /* on the command to disable the voltage */
    int32_t disable_stop;
    int32_t halt_stop;
    int32_t fault_stop;
    /* Unless SVL_STOP_USUAL, these replace the method of a quick stop or a halt in some modes. */
    int32_t cyclic_quick_stop; /* in csp */
    int32_t cyclic_halt_stop;
    int32_t torque_quick_stop; /* in pt and cst */
    int32_t torque_halt_stop;

    bool buffers_target;   /* csp follows the target of the cycle before */
    int32_t jumps_allowed; /* cycles in a row in which csp may ask for more than the top speed */
    int32_t inputs_layout; /* enum svl_inputs_layout */
    int32_t mode_change;   /* enum svl_mode_change */
    float mode_interval_s; /* the least time between two changes of mode */
    bool keeps_mode;       /* mode 0 changes nothing */
    bool halts_cyclic_modes;
    bool zero_is_no_limit;          /* in 607Fh, 60C5h and 60C6h */
    bool homes_unpowered;           /* on the present position, where nothing has to move */
    bool cyclic_modes_omit_reached; /* bit 10 of the statusword stays off in them */
    bool cyclic_modes_unbounded;    /* 607Fh does not limit them */
    bool bounds_only_torque_modes;  /* 607Fh limits no others */
    bool reports_torque_limit;      /* bit 11 is on at it, and bit 12 of the cyclic modes off */
    bool shows_every_limit;         /* bit 11 is on at a limit of torque or speed, in every mode */
    bool adds_home_offset;          /* 607Ch moves the units' zero, and not that of the counts */
    uint32_t lag_window_units;      /* for bit 13 alone, with no alarm; the largest is none */
    float lag_s;
    bool invert_position;
    bool invert_velocity;
    bool invert_torque;
    float velocity_window_units_s; /* the wider of these two counts */
    float velocity_window_rad_s;
    float velocity_window_s;
    float velocity_threshold_units_s;
    float velocity_threshold_s;
    bool torque_reached_by_threshold; /* the target is reached with the torque-reached output */
    int32_t period_value; /* of interpolation, where the bus has no cycle: value * 10^exponent s */
    int32_t period_exponent;
    int32_t homed_bits;                    /* of the statusword, set once the axis has an origin */
    int32_t probe_source[SVL_PROBE_COUNT]; /* enum svl_probe_source, where 60B8h leaves it open */
};

struct svl_terminal {
    int32_t function; /* enum svl_input_function or svl_output_function */
    bool inverted;
};

/* The drive owns the terminals, and each axis says what they mean to it. */
struct svl_terminal_settings {
    struct svl_terminal input[SVL_MAX_INPUTS];
    struct svl_terminal output[SVL_MAX_OUTPUTS];
    struct svl_terminal virtual_input[SVL_MAX_VIRTUAL_TERMINALS];
    struct svl_terminal virtual_output[SVL_MAX_VIRTUAL_TERMINALS];
    int32_t fallback_input[SVL_MAX_INPUTS]; /* the function of an input that has none of its own */
    int32_t virtual_levels;
    bool virtual_on_edge[SVL_MAX_VIRTUAL_TERMINALS]; /* on for one step, as its level rises */
    bool virtual_inputs_on;
    bool virtual_outputs_on;
    int32_t virtual_idle_levels; /* of the virtual outputs that have no function */
    int32_t standing_input[SVL_MAX_STANDING_INPUTS]; /* functions that are on with no terminal */
};

struct svl_compare_settings {
    float width_s; /* 0: no pulses */
    float lead_s;  /* each pulse comes this much earlier, to make up for a slow circuit */
    int32_t position_units[SVL_COMPARE_POINTS];
    int32_t upper_half[SVL_COMPARE_POINTS]; /* of the position, where a vendor has two words */
};

struct svl_axis_settings {
    struct svl_motor_data motor;
    struct svl_operation_settings operation;
    struct svl_gain_settings gain;
    struct svl_second_gain_settings second_gain;
    struct svl_switching_settings switching;
    struct svl_weakening_settings weakening;
    struct svl_filter_settings filter;
    struct svl_model_following_settings model;
    struct svl_observer_settings observer;
    struct svl_identification_settings identification;
    struct svl_adaptation_settings adaptation;
    struct svl_compensation_settings compensation;
    struct svl_position_settings position;
    struct svl_gear_settings gear;
    struct svl_speed_settings speed;
    struct svl_torque_settings torque;
    struct svl_segment_settings segments;
    struct svl_move_settings move;
    struct svl_speed_step_settings steps;
    struct svl_homing_settings homing;
    struct svl_stop_settings stop;
    struct svl_linked_stop_settings linked_stop;
    struct svl_brake_settings brake;
    struct svl_protection_settings protection;
    struct svl_terminal_settings terminals;
    struct svl_profile_settings profile;
    int32_t own[SVL_MAX_OWN_SETTINGS]; /* for a model's hooks */
    struct svl_pulse_settings pulses;
    struct svl_analog_settings analog;
    struct svl_pwm_settings pwm;
    struct svl_pulse_output_settings pulse_output;
    struct svl_compare_settings compare;
};

struct svl_supply_settings {
    float overvoltage_v;
    float undervoltage_v;
    float undervoltage_s;
    float mains_loss_s; /* for which the mains must be off, to count as lost */
    float regen_on_v;
    float regen_off_v;
    float
        regen_basis_v; /* those two are for this link voltage, and scale with it; 0: they do not */
    int32_t regen_resistor; /* enum svl_regen_resistor */
    float external_resistance_ohm;
    float external_power_w;
    float regen_usable_share;     /* of a resistor's rated power, for the way that it is cooled */
    float heatsink_limit_degrees; /* 0: what the stage itself can bear */
    bool sto_alarm;               /* else the drive is just not ready */
    float sto_filter_s;           /* of the alarm; the gates go off at once */
    float sto_mismatch_s;
};

struct svl_input_settings {
    float filter_s[SVL_MAX_INPUTS];
    int32_t unavailable;   /* a mask of terminals whose pins serve something else */
    int32_t unfiltered_on; /* a mask of those whose filter delays only the change to off */
};

enum svl_on_loss {
    SVL_ON_LOSS_HOLD,
    SVL_ON_LOSS_OFF,
    SVL_ON_LOSS_ON,
};

/* What each general output does once the master's outputs have stopped coming. */
struct svl_output_settings {
    bool holds[SVL_MAX_OUTPUTS];
    bool error_value[SVL_MAX_OUTPUTS]; /* unless it holds */
    int32_t masked_on_loss;            /* enum svl_on_loss, for those in the mask of 60FEh */
};

/* Levels that are set by hand, to try the wiring. Each mask has a bit for each terminal. */
struct svl_forcing_settings {
    bool inputs;
    int32_t open_inputs;
    bool outputs;
    int32_t conducting_outputs;
    bool by_master;          /* 60FEh has the outputs in its mask */
    int32_t written_outputs; /* these follow the levels below, and not their functions */
    int32_t written_levels;
};

struct svl_storing_settings {
    int32_t on_write; /* enum svl_stored_on_write */
    bool on_mains_loss;
};

struct svl_modbus_settings {
    int32_t station;
    int32_t baud;
    int32_t format; /* enum svl_serial_format */
    bool high_word_first;
    int32_t address_offset; /* from a register in the table to its address on the wire */
    float timeout_s;        /* 0: not watched */
};

/* Object 1C32h:01. */
enum svl_sync_type {
    SVL_SYNC_FREE_RUN,
    SVL_SYNC_SM,
    SVL_SYNC_DC,
};

struct svl_bus_settings {
    int32_t sync_type;        /* enum svl_sync_type; an activated SYNC0 overrides it */
    uint32_t cycle_ns;        /* where there is no SYNC0; 0: measure it */
    int32_t sync_error_limit; /* a cycle without outputs counts 3, a good one -1; 0: no limit */
    int32_t station_alias;    /* 0: the one in the slave controller's EEPROM */
    float sync0_timeout_s;    /* 0: two cycles */
    int32_t shown_pdo;        /* counted from 1, for the rows that show a PDO's objects */
};

/* In a table, these paths start with `drive.`. */
struct svl_drive_settings {
    struct svl_stage_data stage;
    struct svl_supply_settings supply;
    struct svl_input_settings inputs;
    struct svl_output_settings outputs;
    struct svl_forcing_settings forcing;
    struct svl_storing_settings storing;
    struct svl_modbus_settings modbus;
    struct svl_canopen_settings canopen;
    struct svl_bus_settings bus;
    int32_t password;
};

/* What holds where a model's tables say nothing. */
void svl_axis_settings_init(struct svl_axis_settings *self, const struct svl_motor_data *motor);
void svl_drive_settings_init(struct svl_drive_settings *self, const struct svl_stage_data *stage);

static inline float svl_total_inertia_kg_m2(const struct svl_axis_settings *settings)
{
    return settings->motor.inertia_kg_m2 * (1.0f + settings->gain.inertia_ratio);
}

static inline enum svl_source svl_chosen_source(const struct svl_source_settings *source)
{
    return (enum svl_source)(source->use_second ? source->second : source->first);
}
