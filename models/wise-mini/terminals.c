/*
 * The four inputs and two outputs that the axes share. An axis's parameter for a terminal has a
 * byte for each kind of control: a function's number, and above it the kind of contact.
 */
#include "firmware/drive.h"
#include "models/wise-mini/hooks.h"

enum {
    INPUT_COUNT = 4,
    OUTPUT_COUNT = 2,
    NUMBER_MASK = 0x3F,
    UNWIRED = 0x40, /* an input that is always on; with CLOSED, always off */
    CLOSED = 0x80,
    SAME_IN_EACH_BYTE = 0x010101,

    ALARM_CLEAR = 0x04,
    PROBE_1 = 0x20,
    PROBE_2 = 0x21,
    HOME_SWITCH = 0x22,
    GENERAL_INPUT = 0x2E,
    ALARM_OUTPUT = 0x01,
};

static const uint8_t INPUTS[NUMBER_MASK + 1] = {
    [0x01] = SVL_INPUT_POSITIVE_LIMIT,     [0x02] = SVL_INPUT_NEGATIVE_LIMIT,
    [ALARM_CLEAR] = SVL_INPUT_RESET_ALARM, [0x14] = SVL_INPUT_EMERGENCY_STOP,
    [PROBE_1] = SVL_INPUT_PROBE_1,         [PROBE_2] = SVL_INPUT_PROBE_2,
    [HOME_SWITCH] = SVL_INPUT_HOME_SWITCH,
};

static const uint8_t OUTPUTS[CLOSED] = {
    [ALARM_OUTPUT] = SVL_OUTPUT_FAULT,  [0x02] = SVL_OUTPUT_READY,
    [0x03] = SVL_OUTPUT_BRAKE_RELEASED, [0x04] = SVL_OUTPUT_INP,
    [0x05] = SVL_OUTPUT_AT_SPEED,       [0x06] = SVL_OUTPUT_TORQUE_LIMITED,
    [0x07] = SVL_OUTPUT_ZERO_SPEED,     [0x08] = SVL_OUTPUT_V_COIN,
    [0x09] = SVL_OUTPUT_WARN1,          [0x0A] = SVL_OUTPUT_WARN2,
    [0x0B] = SVL_OUTPUT_P_CMD,          [0x0C] = SVL_OUTPUT_NEAR_POSITION,
    [0x0D] = SVL_OUTPUT_SPEED_LIMITED,  [0x0E] = SVL_OUTPUT_ALM_ATB,
    [0x0F] = SVL_OUTPUT_V_CMD,          [0x14] = SVL_OUTPUT_TORQUE_REACHED,
};

/* Bit n: output function n does not exist in that kind of control. */
static const uint32_t LACKING_OUTPUTS[SVL_WISE_CONTROL_COUNT] = {
    [SVL_WISE_POSITION] = 1u << 0x05 | 1u << 0x07 | 1u << 0x0F,
    [SVL_WISE_SPEED] = 1u << 0x04 | 1u << 0x0B | 1u << 0x0C | 1u << 0x0D,
    [SVL_WISE_TORQUE] = 1u << 0x04 | 1u << 0x0B | 1u << 0x0C | 1u << 0x0F,
};

static unsigned code_of(int32_t parameter, unsigned control)
{
    return (uint32_t)parameter >> (8 * control) & 0xFFu;
}

static bool is_wired(int32_t parameter)
{
    bool wired = false;
    for (unsigned control = 0; control < SVL_WISE_CONTROL_COUNT; control++) {
        const unsigned code = code_of(parameter, control);
        wired = wired || ((code & NUMBER_MASK) != 0 && (code & UNWIRED) == 0);
    }
    return wired;
}

static bool is_shared(const struct svl_drive *drive, unsigned axis, unsigned setting)
{
    bool by_another = false;
    for (unsigned other = 0; other < drive->model->axis_count; other++) {
        by_another =
            by_another || (other != axis && is_wired(drive->dictionary.axis[other].own[setting]));
    }
    return by_another && is_wired(drive->dictionary.axis[axis].own[setting]);
}

static uint32_t judge_input(int32_t parameter)
{
    uint32_t causes = 0;
    for (unsigned control = 0; control < SVL_WISE_CONTROL_COUNT; control++) {
        const unsigned code = code_of(parameter, control);
        const unsigned number = code & NUMBER_MASK;
        const bool exists =
            number == ALARM_CLEAR
                ? code == number || code == (number | UNWIRED | CLOSED)
                : code == 0 || number == GENERAL_INPUT || INPUTS[number] != SVL_INPUT_NONE;
        const bool misplaced = number == HOME_SWITCH && control != SVL_WISE_POSITION;
        const bool is_probe = number == PROBE_1 || number == PROBE_2;
        causes |= svl_own_cause_if(SVL_CAUSE_INPUT_UNKNOWN, !exists || misplaced) |
                  svl_own_cause_if(SVL_CAUSE_PROBE_PARTIAL,
                                   is_probe && (unsigned)parameter != code * SAME_IN_EACH_BYTE);
    }
    return causes;
}

static bool is_unknown_output(int32_t parameter)
{
    bool unknown = false;
    for (unsigned control = 0; control < SVL_WISE_CONTROL_COUNT; control++) {
        const unsigned number = code_of(parameter, control) % CLOSED;
        unknown = unknown || (number != 0 && (OUTPUTS[number] == SVL_OUTPUT_NONE ||
                                              (LACKING_OUTPUTS[control] & SVL_BIT(number)) != 0));
    }
    return unknown;
}

uint32_t svl_wise_assign_terminals(const struct svl_drive *drive, unsigned axis,
                                   struct svl_axis_settings *settings)
{
    const enum svl_wise_control control = svl_wise_control(drive, axis);
    const int32_t *own = settings->own;
    struct svl_terminal_settings *terminals = &settings->terminals;
    uint32_t causes = 0;
    for (unsigned i = 0; i < INPUT_COUNT && own[SVL_OWN_TERMINALS_OPEN]; i++) {
        const unsigned code = code_of(own[SVL_OWN_DI1 + i], control);
        const bool unwired = (code & UNWIRED) != 0;
        /* Nothing sets a virtual input's level, so its inversion alone says whether it is on. */
        *(unwired ? &terminals->virtual_input[i] : &terminals->input[i]) =
            (struct svl_terminal){INPUTS[code & NUMBER_MASK], ((code & CLOSED) != 0) != unwired};
        causes |= judge_input(own[SVL_OWN_DI1 + i]) |
                  svl_own_cause_if(SVL_CAUSE_INPUT_TAKEN, is_shared(drive, axis, SVL_OWN_DI1 + i));
    }
    for (unsigned i = 0; i < OUTPUT_COUNT && own[SVL_OWN_TERMINALS_OPEN]; i++) {
        const unsigned code = code_of(own[SVL_OWN_DO1 + i], control);
        const unsigned number = code % CLOSED;
        const bool inverted = number != 0 && ((code & CLOSED) != 0) != (number == ALARM_OUTPUT);
        terminals->output[i] = (struct svl_terminal){OUTPUTS[number], inverted};
        causes |=
            svl_own_cause_if(SVL_CAUSE_OUTPUT_WRONG, is_unknown_output(own[SVL_OWN_DO1 + i]) ||
                                                         is_shared(drive, axis, SVL_OWN_DO1 + i));
    }
    return causes;
}

bool svl_wise_general_input(const struct svl_drive *drive, unsigned axis)
{
    const int32_t *own = drive->channels[axis].axis.config->settings.own;
    for (unsigned i = 0; i < INPUT_COUNT && own[SVL_OWN_TERMINALS_OPEN]; i++) {
        const unsigned code = code_of(own[SVL_OWN_DI1 + i], svl_wise_control(drive, axis));
        if ((code & NUMBER_MASK) == GENERAL_INPUT) {
            const bool conducts =
                (code & UNWIRED) != 0 || (drive->debouncer.levels & SVL_BIT(i)) != 0;
            return conducts != ((code & CLOSED) != 0);
        }
    }
    return false;
}
