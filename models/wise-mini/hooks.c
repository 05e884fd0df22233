/* The WISE Mini's hooks, and its own monitors. */
#include "models/wise-mini/hooks.h"

#include "firmware/cia402/units.h"
#include "firmware/drive.h"

/* The numbers of P10.19. */
enum standstill {
    NO_REASON = 0,
    MAINS_OFF = 1,
    NOT_ENABLED = 2,
    AT_A_LIMIT = 3,
    TORQUE_LIMIT_LOW = 4,
    NO_POSITION_COMMAND = 7,
    NO_SPEED_COMMAND = 11,
    NO_TORQUE_COMMAND = 12,
    SPEED_LIMIT_LOW = 13,
    OTHER_REASON = 14,
};

enum {
    STO_BOTH_FED = 0x3,
    STO_FEEDBACK = 0x4,
    FIRST_MESSAGE_SUB = 6,
    SWITCH_GAINS = 0x8000,
    FEED_INDEX = 0x6092,
};

static const float SMALL_SHARE = 0.05f;

enum svl_wise_control svl_wise_control(const struct svl_drive *drive, unsigned axis)
{
    const int32_t local = drive->dictionary.axis[axis].operation.mode;
    const int32_t mode = local == SVL_MODE_PROFILE ? drive->dictionary.commands[axis].mode : 0;
    if (local == SVL_MODE_SPEED || mode == SVL_PROFILE_VELOCITY ||
        mode == SVL_PROFILE_CYCLIC_VELOCITY) {
        return SVL_WISE_SPEED;
    }
    return local == SVL_MODE_TORQUE || mode == SVL_PROFILE_TORQUE ||
                   mode == SVL_PROFILE_CYCLIC_TORQUE
               ? SVL_WISE_TORQUE
               : SVL_WISE_POSITION;
}

bool svl_wise_gain_input(const struct svl_drive *drive, unsigned axis)
{
    return (drive->dictionary.commands[axis].controlword & SWITCH_GAINS) != 0;
}

static unsigned situation(const struct svl_drive *drive, unsigned axis)
{
    return 4 * svl_wise_control(drive, axis) + 2 * svl_wise_gain_input(drive, axis) +
           svl_power_is_on(&drive->channels[axis].axis.power);
}

static enum standstill lack_of_command(const struct svl_axis *axis, enum svl_wise_control control)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const struct svl_reference *reference = &axis->cascade.reference;
    if (control == SVL_WISE_POSITION) {
        return reference->speed_rad_s == 0.0f ? NO_POSITION_COMMAND : OTHER_REASON;
    }
    if (control == SVL_WISE_SPEED) {
        return fabsf(reference->speed_rad_s) < settings->stop.standstill_rad_s ? NO_SPEED_COMMAND
                                                                               : OTHER_REASON;
    }
    if (fabsf(axis->pilot.torque_pu) < SMALL_SHARE) {
        return NO_TORQUE_COMMAND;
    }
    return reference->speed_limit_rad_s.high < SMALL_SHARE * settings->motor.rated_speed_rad_s
               ? SPEED_LIMIT_LOW
               : OTHER_REASON;
}

static enum standstill why_it_stands(const struct svl_drive *drive, unsigned number)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    if (!svl_axis_is_still(axis)) {
        return NO_REASON;
    }
    if (axis->power.state != SVL_AXIS_RUNNING) {
        return drive->supply.mains_lost ? MAINS_OFF : NOT_ENABLED;
    }
    if (axis->pilot.blocked != 0) {
        return AT_A_LIMIT;
    }
    const float small_nm = SMALL_SHARE * axis->config->settings.motor.rated_torque_nm;
    return axis->cascade.reference.torque_limit_nm.high < small_nm
               ? TORQUE_LIMIT_LOW
               : lack_of_command(axis, svl_wise_control(drive, number));
}

static int32_t number_of_warning(const struct svl_alarms *alarms)
{
    for (size_t i = 0; alarms->has_warning && i < alarms->model->alarm_count; i++) {
        if (alarms->active[i] && alarms->model->alarms[i].reaction == SVL_REACTION_WARN) {
            return alarms->model->alarms[i].error_code & 0xFF;
        }
    }
    return 0;
}

static void observe(const struct svl_drive *drive, unsigned number, struct svl_signals *signals)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const int32_t turns = signals->encoder_turns;
    const int32_t period = settings->position.motor_turns_per_load_turn;
    int32_t *own = signals->own;
    own[SVL_SHOWN_MODE] = 1 + (int32_t)svl_wise_control(drive, number);
    own[SVL_SHOWN_FAULT] = svl_alarms_have_fault(&axis->alarms) ? signals->alarm_number : 0;
    own[SVL_SHOWN_WARNING] = number_of_warning(&axis->alarms);
    own[SVL_SHOWN_STANDSTILL] = (int32_t)why_it_stands(drive, number);
    own[SVL_SHOWN_TURNS] = period > 0 ? (turns % period + period) % period : turns;
    signals->encoder_position_counts +=
        (int64_t)(own[SVL_SHOWN_TURNS] - turns) * settings->motor.counts_per_turn;
    own[SVL_SHOWN_STO] = drive->supply.sto_fed ? STO_BOTH_FED : STO_FEEDBACK;
    own[SVL_SHOWN_NEWEST] = signals->recent_numbers[0] != 0 ? FIRST_MESSAGE_SUB : 0;
    own[SVL_SHOWN_RATED_MA] = svl_round(1000.0f * settings->motor.rated_current_a);
    own[SVL_SHOWN_RATED_MNM] = svl_round(1000.0f * settings->motor.rated_torque_nm);
    own[SVL_SHOWN_EFFORT] = svl_round(
        svl_velocity_polarity(axis, signals->speed_command_rad_s / axis->config->rad_per_unit));
    own[SVL_SHOWN_GENERAL_INPUT] = svl_wise_general_input(drive, number);
}

/* P04.49 frees it as soon as it is written, so that a backup can be restored in one go. */
static bool is_read_only(const struct svl_drive *drive, unsigned axis,
                         const struct svl_parameter *row)
{
    const struct svl_entry p04_49 = {svl_find_object(drive->model, 0x3004, 50).row, (uint8_t)axis};
    return row->index == FEED_INDEX && !drive->dictionary.axis[axis].own[SVL_OWN_FEED_IS_FREE] &&
           (svl_dictionary_read(&drive->dictionary, p04_49) & 1) == 0;
}

static uint64_t causes(const struct svl_drive *drive, unsigned number, uint32_t *memory)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    if (axis->power.state == SVL_AXIS_STARTING) {
        memory[SVL_KEPT_FIRST_TURN] = (uint32_t)svl_floor_divide(
            axis->feedback.position_counts - axis->origin.counts, settings->motor.counts_per_turn);
    }
    return svl_wise_causes(drive, number, memory);
}

/* 607Ch, P06.40 until homing, and the whole periods of P06.29 that the axis was switched on in. */
static int32_t origin_units(const struct svl_drive *drive, unsigned number)
{
    const struct svl_channel *channel = &drive->channels[number];
    const struct svl_axis *axis = &channel->axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const int32_t period = settings->position.motor_turns_per_load_turn;
    int64_t units = drive->dictionary.commands[number].home_offset_units;
    if (!axis->origin.is_set && !settings->position.starts_at_zero) {
        units += settings->own[SVL_OWN_ENCODER_OFFSET];
    }
    if (period > 0 && axis->origin.changes == 0) {
        const int32_t turn = (int32_t)channel->own_memory[SVL_KEPT_FIRST_TURN];
        const int64_t counts =
            svl_floor_divide(turn, period) * period * settings->motor.counts_per_turn;
        units -= svl_position_polarity(axis, svl_gear_units(axis->config->gear, counts));
    }
    return (int32_t)units;
}

const struct svl_hooks svl_model_wise_mini_hooks = {
    .adapt = svl_wise_adapt,
    .situation = situation,
    .causes = causes,
    .outputs = svl_wise_outputs,
    .observe = observe,
    .is_read_only = is_read_only,
    .origin_units = origin_units,
    .al_error = svl_wise_al_error,
};
