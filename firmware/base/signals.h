/*
 * Everything that can be watched: a snapshot of one axis and its drive, taken between two ticks.
 * A model's table ties a monitor to a member here by its path, after `signal.`. Units and signs
 * are those of the settings.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "firmware/base/commands.h"
#include "firmware/base/functions.h"

enum svl_axis_state {
    SVL_AXIS_STARTING,   /* measuring the current sensors' offsets */
    SVL_AXIS_OFF,        /* no power on the motor */
    SVL_AXIS_ENERGISING, /* holding still while the currents settle */
    SVL_AXIS_RELEASING,  /* holding still while the brake opens */
    SVL_AXIS_RUNNING,
    SVL_AXIS_STOPPING, /* under power, on the way to off */
    SVL_AXIS_ENGAGING, /* holding still while the brake closes */
    SVL_AXIS_COASTING, /* no power, and still turning */
    SVL_AXIS_STATE_COUNT,
};

enum {
    SVL_HISTORY_LENGTH = 16,
    SVL_RECENT_FAULTS = 3,
    SVL_MAX_OWN_SIGNALS = 32,
};

/* The drive at the moment of a fault. */
struct svl_fault_record {
    int32_t number;
    uint32_t uptime_ms;
    float speed_rad_s;
    float current_u_a;
    float current_v_a;
    float link_v;
    int32_t inputs;
    int32_t outputs;
    int32_t encoder_status;
    int32_t loop; /* the outermost that was closed: 1 torque, 2 speed, 3 position */
    float position_command_rad_s;
    float speed_command_rad_s;
    float torque_command_pu;
    int32_t following_error_units;
    int32_t position_counts;
    int32_t encoder_counts;
    int32_t encoder_missed_replies;
    float overload_share;
    float regen_load_share;
    float heatsink_degrees;
    int32_t has_warning;
    float inertia_ratio;
    float position_gain_per_s;
    float speed_gain_rad_s;
    float speed_integral_s;
    int32_t bus_state;
    int32_t state_bits; /* of the statusword */
    float third_notch_hz;
    float fourth_notch_hz;
};

/* What CiA 402 reports. Signs are the master's, after polarity. */
struct svl_profile_signals {
    int32_t statusword;
    int32_t state; /* enum svl_device_state */
    int32_t mode;
    int32_t error_code;
    int64_t position_units;
    int64_t demand_units;
    int64_t following_error_units;
    float velocity_units_s;
    float velocity_demand_units_s;
    float torque_pu;
    float torque_demand_pu;
    float current_pu;
    int32_t switches;     /* the low bits of 60FDh */
    int32_t maker_inputs; /* its high bits, as enum svl_inputs_layout has them */
};

struct svl_probe_signals {
    int64_t rising_units;
    int64_t falling_units;
    int32_t rising_count;
    int32_t falling_count;
};

/* Each is two counters of a byte, the first in the low one. */
struct svl_link_errors {
    uint32_t port[2];    /* invalid frames, and receive errors */
    uint32_t forwarded;  /* at port 0, and at port 1 */
    uint32_t processing; /* of the processing unit, and of the PDI */
    uint32_t lost_links; /* at port 0, and at port 1 */
};

struct svl_bus_signals {
    int32_t error_register; /* object 1001h */
    int32_t al_state;       /* enum svl_al_state */
    int32_t al_code;
    uint32_t al_falls; /* to a lower state, because of an error */
    int32_t nmt_state; /* enum svl_nmt_state */
    int32_t station_address;
    int32_t station_alias;
    int32_t sync_types; /* object 1C32h:04 */
    uint32_t min_cycle_ns;
    uint32_t sync0_cycle_ns;
    uint32_t sync0_silence_ms;
    uint32_t missed_cycles;
    bool sync_error;
    struct svl_link_errors errors;
};

/* What the tuning functions last found. */
struct svl_tuning_signals {
    bool busy; /* with an identification */
    bool succeeded;
    float test_turns; /* the travel of a test move */
    float inertia_ratio;
    float friction_pu;
    float gravity_pu;
    float resonance_hz;
    float observed_load_pu;
    float second_gain_share; /* 0 with the first gains, 1 with the second */
    float position_per_s;    /* the gain in force */
};

struct svl_signals {
    int32_t state; /* enum svl_axis_state */

    /* Positions count from the origin that homing sets. */
    int64_t position_counts;
    int64_t position_units;
    int64_t command_counts;
    int64_t command_units;
    int64_t following_error_counts;
    int64_t following_error_units;
    int64_t load_angle_counts; /* within the turn of a rotary axis's load */
    int64_t load_angle_units;
    float backlash_units; /* by which the shaft is ahead of the position */

    float speed_rad_s;
    float display_speed_rad_s;
    float speed_command_rad_s;
    float position_command_rad_s;

    float torque_pu;
    float torque_command_pu;
    float average_load_pu;
    float overload_share; /* 1 trips */
    float current_rms_a;
    float current_d_a;
    float current_q_a;
    float voltage_rms_v; /* line to line */
    float electrical_angle_rad;
    float offset_u_share; /* of the converter's span */
    float offset_v_share;

    /* The encoder's own reading. */
    int64_t encoder_position_counts;
    int32_t encoder_turns;
    int32_t encoder_counts;
    int32_t encoder_status;
    int32_t encoder_missed_replies;

    int32_t segment;                    /* counted from 1 */
    bool general_input[SVL_MAX_INPUTS]; /* each terminal, after its filter and its polarity */
    int32_t input_functions;
    int32_t output_functions;
    bool output_is_on[SVL_OUTPUT_FUNCTION_COUNT]; /* the same, for a vendor's own order of bits */
    int32_t virtual_outputs;
    int32_t alarm_number;
    struct svl_fault_record history;
    struct svl_fault_record recent[SVL_RECENT_FAULTS]; /* the newest first */
    int32_t recent_numbers[SVL_HISTORY_LENGTH];
    int32_t own[SVL_MAX_OWN_SIGNALS]; /* from a model's hooks */

    struct svl_tuning_signals tuning;
    struct svl_profile_signals profile;
    int32_t probe_status; /* a byte for each probe, as in 60B9h */
    struct svl_probe_signals probe[SVL_PROBE_COUNT];

    /* The drive's. */
    int32_t inputs;
    int32_t outputs;
    int32_t pulses; /* that have come, followed or not */
    float pulse_rate_hz;
    float pulse_speed_rad_s;
    float analog_v;
    float pwm_duty;
    float analog_or_pwm;  /* the duty while it is the speed command, and else the voltage */
    int64_t output_edges; /* of the pulse output: four to a pulse */
    float link_v;
    float heatsink_degrees;
    float regen_load_share;        /* 1 is all that the resistor may take */
    uint32_t lifetime_deciseconds; /* under power, as far as it was stored before each cut */
    uint32_t uptime_ms;
    int32_t refused_index; /* of the object whose stored value was refused at power-on, or 0 */
    int32_t refused_place; /* among that object's members, counted from 0 */
    struct svl_bus_signals bus;
};

/* How much of a snapshot is worked out. A tick can afford only what process data usually carry. */
enum svl_signal_reach {
    SVL_REACH_PROFILE,
    SVL_REACH_PROBES, /* and the profile */
    SVL_REACH_ALL,
};

/* What it takes to get the member at this offset. */
static inline enum svl_signal_reach svl_signal_reach(size_t offset)
{
    if (offset < offsetof(struct svl_signals, profile)) {
        const bool is_position = offset >= offsetof(struct svl_signals, position_counts) &&
                                 offset <= offsetof(struct svl_signals, following_error_units);
        return is_position ? SVL_REACH_PROFILE : SVL_REACH_ALL;
    }
    if (offset < offsetof(struct svl_signals, probe_status) ||
        offset == offsetof(struct svl_signals, inputs)) {
        return SVL_REACH_PROFILE;
    }
    return offset < offsetof(struct svl_signals, inputs) ? SVL_REACH_PROBES : SVL_REACH_ALL;
}
