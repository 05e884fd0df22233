#include "host/words/functions.h"

#include <stddef.h>

static const char *const INPUTS[SVL_INPUT_FUNCTION_COUNT] = {
    [SVL_INPUT_ENABLE] = "servo enable",
    [SVL_INPUT_RESET_ALARM] = "reset the alarm",
    [SVL_INPUT_EMERGENCY_STOP] = "emergency stop",
    [SVL_INPUT_POSITIVE_LIMIT] = "positive limit switch",
    [SVL_INPUT_NEGATIVE_LIMIT] = "negative limit switch",
    [SVL_INPUT_HOME_SWITCH] = "home switch",
    [SVL_INPUT_START_HOMING] = "start homing",
    [SVL_INPUT_SET_ORIGIN] = "set the origin",
    [SVL_INPUT_JOG_POSITIVE] = "jog positive",
    [SVL_INPUT_JOG_NEGATIVE] = "jog negative",
    [SVL_INPUT_RUN_FORWARD] = "run forward",
    [SVL_INPUT_RUN_REVERSE] = "run in reverse",
    [SVL_INPUT_INVERT_SPEED] = "invert the speed",
    [SVL_INPUT_RUN_SEGMENTS] = "run the position segments",
    [SVL_INPUT_SELECT_1] = "selection, bit 0",
    [SVL_INPUT_SELECT_2] = "selection, bit 1",
    [SVL_INPUT_SELECT_4] = "selection, bit 2",
    [SVL_INPUT_SELECT_8] = "selection, bit 3",
    [SVL_INPUT_CLEAR_ERROR] = "clear the following error",
    [SVL_INPUT_INHIBIT_PULSES] = "inhibit pulses",
    [SVL_INPUT_PROBE_1] = "touch probe 1",
    [SVL_INPUT_PROBE_2] = "touch probe 2",
    [SVL_INPUT_CLAMP_ZERO] = "zero clamp",
    [SVL_INPUT_MODE_1] = "mode switch 1",
    [SVL_INPUT_MODE_2] = "mode switch 2",
    [SVL_INPUT_SECOND_GEAR] = "second gear",
    [SVL_INPUT_SELECT_SPEED_LIMIT] = "select the speed limit",
    [SVL_INPUT_LIMIT_POSITIVE_TORQUE] = "limit positive torque",
    [SVL_INPUT_LIMIT_NEGATIVE_TORQUE] = "limit negative torque",
    [SVL_INPUT_SWITCH_GAINS] = "switch the gains",
};

static const char *const OUTPUTS[SVL_OUTPUT_FUNCTION_COUNT] = {
    [SVL_OUTPUT_READY] = "ready",
    [SVL_OUTPUT_RUNNING] = "running",
    [SVL_OUTPUT_FAULT] = "fault",
    [SVL_OUTPUT_WARNING] = "warning",
    [SVL_OUTPUT_BRAKE_RELEASED] = "brake released",
    [SVL_OUTPUT_IN_POSITION] = "in position",
    [SVL_OUTPUT_SPEED_REACHED] = "speed reached",
    [SVL_OUTPUT_TORQUE_REACHED] = "torque reached",
    [SVL_OUTPUT_TORQUE_LIMITED] = "torque limited",
    [SVL_OUTPUT_SPEED_LIMITED] = "speed limited",
    [SVL_OUTPUT_HOMED] = "homed",
    [SVL_OUTPUT_RETURNED_HOME] = "returned home",
    [SVL_OUTPUT_TURNING] = "turning",
    [SVL_OUTPUT_ZERO_SPEED] = "zero speed",
    [SVL_OUTPUT_SPEED_MATCHED] = "speed matched",
    [SVL_OUTPUT_NEAR_POSITION] = "near position",
    [SVL_OUTPUT_DYNAMIC_BRAKE] = "dynamic brake",
    [SVL_OUTPUT_COMPARE] = "position compare",
    [SVL_OUTPUT_GENERAL] = "set by the master",
    [SVL_OUTPUT_PULSES] = "pulse output",
    [SVL_OUTPUT_ANGLE_FOUND] = "angle identified",
};

static const char *const OWN_FUNCTION = "a function of this model's own";

const char *svl_input_function_name(enum svl_input_function function)
{
    return function < SVL_INPUT_FUNCTION_COUNT ? INPUTS[function] : OWN_FUNCTION;
}

const char *svl_output_function_name(enum svl_output_function function)
{
    return function < SVL_OUTPUT_FUNCTION_COUNT ? OUTPUTS[function] : OWN_FUNCTION;
}
