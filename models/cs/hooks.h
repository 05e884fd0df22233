/* What the CS series' tables cannot say. The tables use these names. */
#pragma once

#include "firmware/drive.h"

/* In own[]. The first sixteen are the upper parts of the segments' positions. */
enum svl_cs_setting {
    SVL_CS_UNUSED = SVL_MAX_SEGMENTS,
    SVL_CS_MOTOR_MAKERS,
    SVL_CS_MAKER,
    SVL_CS_ENCODER, /* enum svl_cs_encoder */
    SVL_CS_LINES,
    SVL_CS_MAGNET_PULSES,
    SVL_CS_CURRENT_INTEGRAL,
    SVL_CS_ZERO_TURNS_LOW,
    SVL_CS_ZERO_TURNS_HIGH,
    SVL_CS_ZERO_ANGLE_LOW,
    SVL_CS_ZERO_ANGLE_HIGH,
    SVL_CS_USES_PN012,

    SVL_CS_IGNORES_P_OT,
    SVL_CS_IGNORES_N_OT,
    SVL_CS_BUS_INPUTS,
    SVL_CS_JOG,
    SVL_CS_TORQUE_MS,
    SVL_CS_BRAKE_LEAD_MS,

    SVL_CS_RAMPS_ONLY,
    SVL_CS_POSITIONS_BY_BUS,
    SVL_CS_TARGET_HIGH,
    SVL_CS_POWER_MARK, /* only the master reads it */
    SVL_CS_HOME_OFFSET_UPPER,
    SVL_CS_SELECTS_FROM_16,
    SVL_CS_LAST_SEGMENT,

    SVL_CS_WATCHES_OVERVOLTAGE,
    SVL_CS_WATCHES_UNDERVOLTAGE,
    SVL_CS_WATCHES_MAINS,
    SVL_CS_HAS_NO_RESISTOR,
    SVL_CS_DISCHARGE_MS,
    SVL_CS_OVERLOAD_HEAT_PCT,
    SVL_CS_OVERLOAD_LOAD_PCT,
    SVL_CS_STALL_PCT,
    SVL_CS_MOVE_TIMEOUT_MS,

    /* On CANopen, these replace Pn parameters. */
    SVL_CS_CAN_OVERTRAVEL,
    SVL_CS_CAN_WINDOW_UNITS,
    SVL_CS_CAN_WINDOW_MS,
    SVL_CS_CAN_VELOCITY_WINDOW,
    SVL_CS_CAN_VELOCITY_WINDOW_MS,
    SVL_CS_CAN_MOTOR_TURNS,
    SVL_CS_CAN_SHAFT_TURNS,
    SVL_CS_CAN_FEED_UNITS,
    SVL_CS_CAN_FEED_TURNS,
    SVL_CS_SETTING_COUNT,
};

/* In signal.own[]. An upper part counts in ten thousands, and follows its lower part. */
enum svl_cs_signal {
    SVL_CS_COMMAND_LOWER,
    SVL_CS_COMMAND_UPPER,
    SVL_CS_FEEDBACK_LOWER,
    SVL_CS_FEEDBACK_UPPER,
    SVL_CS_DEVIATION_LOWER,
    SVL_CS_DEVIATION_UPPER,
    SVL_CS_POSITION_HIGH,
    SVL_CS_POSITION_PULSES,
    SVL_CS_COMMAND_PULSES,
    SVL_CS_ANGLE_PULSES,
    SVL_CS_TURNS_HIGH,
    SVL_CS_COUNTS_HIGH,
    SVL_CS_SEGMENT,

    SVL_CS_INPUT_PINS,
    SVL_CS_OUTPUT_PINS,
    SVL_CS_ENCODER_PINS,
    SVL_CS_INPUT_SIGNALS,
    SVL_CS_INPUT_SIGNALS_HIGH,
    SVL_CS_OUTPUT_SIGNALS,
    SVL_CS_ALARMS,
    SVL_CS_ALARMS_HIGH,
    SVL_CS_HISTORY_COUNT,

    SVL_CS_TORQUE_COMMAND_PCT,
    SVL_CS_INERTIA_PCT,
    SVL_CS_TURN_PULSES,
    SVL_CS_RATED_MA,
    SVL_CS_RATED_MNM,
    SVL_CS_MAXIMUM_RPM,
    SVL_CS_SIGNAL_COUNT,
};

_Static_assert(SVL_CS_SETTING_COUNT <= (int)SVL_MAX_OWN_SETTINGS &&
                   SVL_CS_SIGNAL_COUNT <= (int)SVL_MAX_OWN_SIGNALS,
               "the core has no room for them");

/* Most are the core's own, behind a switch or a threshold. */
enum svl_cs_cause {
    SVL_CAUSE_CS_OVERLOAD = SVL_FIRST_OWN_CAUSE,
    SVL_CAUSE_CS_STALL,
    SVL_CAUSE_CS_LAG_OVERFLOW,
    SVL_CAUSE_CS_MOVE_TIMEOUT,
    SVL_CAUSE_CS_OVERVOLTAGE,
    SVL_CAUSE_CS_UNDERVOLTAGE,
    SVL_CAUSE_CS_MAINS_LOST,
    SVL_CAUSE_CS_RESISTOR_OPEN,
    SVL_CAUSE_CS_REGEN,
    SVL_CAUSE_CS_GEAR,
    SVL_CAUSE_CS_FACTOR,
    SVL_CAUSE_CS_UNKNOWN_MOTOR,
    SVL_CAUSE_CS_WRONG_ENCODER,
    SVL_CAUSE_CS_LINES_OPEN,
    SVL_CAUSE_CS_ENCODER_SILENT,
};

enum svl_cs_output {
    SVL_CS_OUTPUT_COIN = SVL_LAST_OWN_OUTPUT,
    SVL_CS_OUTPUT_OT = SVL_LAST_OWN_OUTPUT - 1,
    SVL_CS_OUTPUT_RD = SVL_LAST_OWN_OUTPUT - 2,
    SVL_CS_OUTPUT_CLT = SVL_LAST_OWN_OUTPUT - 3,
    SVL_CS_OUTPUT_PGZ = SVL_LAST_OWN_OUTPUT - 4,
};

enum svl_cs_encoder {
    SVL_CS_UNKNOWN_ENCODER,
    SVL_CS_INCREMENTAL,
    SVL_CS_SERIAL
};

/* The words of the hooks' memory. */
enum svl_cs_memory {
    SVL_CS_START_LOW, /* the position at power-on */
    SVL_CS_START_HIGH,
    SVL_CS_LAST_TURN,
    SVL_CS_LAST_TARGET,
    SVL_CS_MOVING_MS,
    SVL_CS_DISCHARGING_MS,
    SVL_CS_AT_TORQUE_MS,
    SVL_CS_AT_SPEED_MS,
    SVL_CS_CLAMPED,
};

enum {
    SVL_CS_UPPER_PART = 10000,
    SVL_CS_SERIAL_TURN_PULSES = 32768,
    SVL_CS_INPUT_SIGNAL_COUNT = 12,
};

/* The manual's pulses: each edge of an incremental encoder, and 32768 a turn of a serial one. */
static inline int32_t svl_cs_turn_pulses(const struct svl_motor_data *motor)
{
    return motor->counts_per_turn < SVL_CS_SERIAL_TURN_PULSES ? motor->counts_per_turn
                                                              : SVL_CS_SERIAL_TURN_PULSES;
}

/* What the input signal of this number in Pn064 does, in the mode that is set. */
int32_t svl_cs_input_function(const struct svl_axis_settings *settings, unsigned signal);

void svl_cs_adapt(const struct svl_drive *drive, unsigned axis, struct svl_axis_settings *settings);
unsigned svl_cs_situation(const struct svl_drive *drive, unsigned axis);
void svl_cs_observe(const struct svl_drive *drive, unsigned axis, struct svl_signals *signals);

extern const struct svl_hooks svl_model_cs_hooks;
