/* The WISE Mini's own settings, monitors, causes and outputs, as its tables name them. */
#pragma once

#include "firmware/base/causes.h"
#include "firmware/base/hooks.h"

/* Each holds its parameter's raw value, or what its choices make of that. */
enum {
    SVL_OWN_SPEED_FILTER,
    SVL_OWN_TORQUE_SOURCE,
    SVL_OWN_ONE_TORQUE_LIMIT,
    SVL_OWN_OVERTRAVEL,
    SVL_OWN_OVERSPEED_RPM,
    SVL_OWN_THRESHOLD_RPM,
    SVL_OWN_RANGES_IN_COUNTS,
    SVL_OWN_FEED_IS_FREE,
    SVL_OWN_LINK_MS,

    SVL_OWN_MOTOR_NUMBER,
    SVL_OWN_MOTOR_TYPE,
    SVL_OWN_MAGNET_ANGLE,
    SVL_OWN_ENCODER_USE,
    SVL_OWN_ENCODER_BITS,
    SVL_OWN_ENCODER_OFFSET,
    SVL_OWN_HIGHEST_TURN,

    SVL_OWN_TERMINALS_OPEN,
    SVL_OWN_DI1,
    SVL_OWN_DI2,
    SVL_OWN_DI3,
    SVL_OWN_DI4,
    SVL_OWN_DO1,
    SVL_OWN_DO2,
    SVL_OWN_INP_RANGE, /* in counts, once it has been adapted */
    SVL_OWN_INP_CONDITION,
    SVL_OWN_INP_HOLD_MS,
    SVL_OWN_MATCH_RPM,
    SVL_OWN_WARN1,
    SVL_OWN_WARN2,
    SVL_OWN_WARNING_HOLD_S,
    SVL_OWN_WARNING_MASK,

    SVL_OWN_SECOND_SPEED_FILTER,
    SVL_OWN_FIRST_SWAY_DEPTH,
    SVL_OWN_END_SWAY_CORRECTION,
    SVL_OWN_MODEL_RESONANCE,
    SVL_OWN_DAMPING_INERTIA,
    SVL_OWN_DAMPING_LOW_TRIM,
    SVL_OWN_DAMPING_HIGH_TRIM,
    SVL_OWN_OBSERVER_GAIN,
    SVL_OWN_CUSTOM_TUNING,
    SVL_OWN_EXTENSIONS,
    SVL_OWN_LEARNS_UP_TO, /* enum svl_wise_control */

    SVL_OWN_SETUP_CAUSES, /* no parameter: the causes that adapting found */
    SVL_OWN_COUNT,
};

enum {
    SVL_SHOWN_MODE,
    SVL_SHOWN_FAULT,
    SVL_SHOWN_WARNING,
    SVL_SHOWN_STANDSTILL,
    SVL_SHOWN_TURNS,
    SVL_SHOWN_STO,
    SVL_SHOWN_NEWEST,
    SVL_SHOWN_RATED_MA,
    SVL_SHOWN_RATED_MNM,
    SVL_SHOWN_EFFORT,
    SVL_SHOWN_GENERAL_INPUT,
};

enum {
    SVL_CAUSE_OVERLOAD_WARNING = SVL_FIRST_OWN_CAUSE, /* A0, A1, A2 and A6, in that order */
    SVL_CAUSE_REGEN_WARNING,
    SVL_CAUSE_BATTERY_WARNING,
    SVL_CAUSE_VIBRATION_WARNING,

    SVL_CAUSE_INPUT_TAKEN,
    SVL_CAUSE_INPUT_UNKNOWN,
    SVL_CAUSE_PROBE_PARTIAL,
    SVL_CAUSE_OUTPUT_WRONG,
    SVL_CAUSE_GANTRY_SETUP,
    SVL_CAUSE_WRONG_MOTOR,
    SVL_CAUSE_NO_TURNS,

    SVL_CAUSE_LINK_LOW,
    SVL_CAUSE_SWITCHED_ON_DEAD,
    SVL_CAUSE_SECOND_OVERSPEED,
    SVL_CAUSE_SPEED_COMMAND,
    SVL_CAUSE_LAG_OVERFLOW,
    SVL_CAUSE_LIMIT_INPUT,
    SVL_CAUSE_DYNAMIC_BRAKE_OVERLOAD,
    SVL_CAUSE_LINK_DOWN,
};

enum {
    SVL_OUTPUT_INP = SVL_LAST_OWN_OUTPUT - 7,
    SVL_OUTPUT_AT_SPEED,
    SVL_OUTPUT_V_COIN,
    SVL_OUTPUT_WARN1,
    SVL_OUTPUT_WARN2,
    SVL_OUTPUT_P_CMD,
    SVL_OUTPUT_ALM_ATB,
    SVL_OUTPUT_V_CMD,
};

/* The words of the hooks' memory. */
enum {
    SVL_KEPT_WARNING_MS, /* four of them */
    SVL_KEPT_LINK_MS = SVL_KEPT_WARNING_MS + 4,
    SVL_KEPT_LINKS,
    SVL_KEPT_FIRST_TURN,
    SVL_KEPT_BRAKING_MS,
    SVL_KEPT_OUTPUTS,
    SVL_KEPT_INP_MS,
};

/* P04.00 and its like have a byte for each. */
enum svl_wise_control {
    SVL_WISE_POSITION,
    SVL_WISE_SPEED,
    SVL_WISE_TORQUE,
    SVL_WISE_CONTROL_COUNT,
};

_Static_assert((int)SVL_OWN_COUNT <= SVL_MAX_OWN_SETTINGS &&
                   (int)SVL_OUTPUT_INP >= SVL_OUTPUT_FUNCTION_COUNT,
               "the core must leave room for these");

extern const struct svl_hooks svl_model_wise_mini_hooks;

static inline uint32_t svl_own_cause_if(unsigned cause, bool condition)
{
    return (uint32_t)condition << (cause - SVL_FIRST_OWN_CAUSE);
}

/* Bit 15 of the controlword stands in for the input GAIN. */
bool svl_wise_gain_input(const struct svl_drive *drive, unsigned axis);
enum svl_wise_control svl_wise_control(const struct svl_drive *drive, unsigned axis);
void svl_wise_adapt(const struct svl_drive *drive, unsigned axis,
                    struct svl_axis_settings *settings);
void svl_wise_adapt_tuning(struct svl_axis_settings *settings, enum svl_wise_control control);

/* Fills in the terminals' functions, and returns the causes of Er33. */
uint32_t svl_wise_assign_terminals(const struct svl_drive *drive, unsigned axis,
                                   struct svl_axis_settings *settings);
bool svl_wise_general_input(const struct svl_drive *drive, unsigned axis);
uint16_t svl_wise_al_error(const struct svl_drive *drive);
uint32_t svl_wise_outputs(const struct svl_drive *drive, unsigned number, uint32_t *memory);
uint64_t svl_wise_causes(const struct svl_drive *drive, unsigned number, uint32_t *memory);
