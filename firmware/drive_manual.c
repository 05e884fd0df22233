#include "firmware/drive_manual.h"

#include "firmware/axis/origin.h"
#include "firmware/cia402/words.h"
#include "firmware/drive_tuning.h"

static bool has_master(const struct svl_axis *axis)
{
    return axis->config->settings.operation.mode == SVL_MODE_PROFILE;
}

struct svl_manual_homing svl_drive_manual_homing(const struct svl_drive *drive, unsigned axis)
{
    const struct svl_axis *owner = &drive->channels[axis].axis;
    const struct svl_commands *commands = &drive->dictionary.commands[axis];
    struct svl_manual_homing homing = {.plan = svl_axis_homing_plan(owner)};
    if (has_master(owner)) {
        homing.plan = svl_homing_mode_plan(owner, commands);
        homing.offset_units = svl_homing_mode_offset_units(owner, commands);
        homing.objection = svl_homing_mode_judge(owner, commands);
    }
    if (homing.objection == SVL_HOMING_NO_OBJECTION) {
        homing.objection = svl_homing_judge(&homing.plan, owner->assigned_functions);
    }
    return homing;
}

enum svl_manual_refusal svl_drive_operate(struct svl_drive *drive, unsigned axis,
                                          const struct svl_manual_request *request)
{
    struct svl_channel *channel = &drive->channels[axis];
    struct svl_manual *manual = &channel->manual;
    const struct svl_manual_homing homing = request->verb == SVL_MANUAL_HOME
                                                ? svl_drive_manual_homing(drive, axis)
                                                : (struct svl_manual_homing){0};
    const enum svl_manual_refusal refusal =
        svl_channel_identifies(channel) ? SVL_MANUAL_IDENTIFYING
                                        : svl_manual_ask(manual, &channel->axis, request, &homing);
    if (request->verb != SVL_MANUAL_RENEW) {
        if (refusal != SVL_MANUAL_ACCEPTED && refusal != manual->last_refusal) {
            svl_manual_report(&channel->axis, SVL_MANUAL_REFUSED, request->who, (int32_t)refusal);
        }
        manual->last_refusal = (uint8_t)refusal;
    }
    return refusal;
}

void svl_channel_mind_enable(struct svl_channel *channel, const struct svl_commands *commands)
{
    struct svl_axis *axis = &channel->axis;
    const bool by_word = has_master(axis) || axis->config->settings.operation.master_enables;
    const int32_t rising = commands->controlword & ~channel->last_controlword;
    const bool enables = by_word ? (rising & SVL_CONTROL_ENABLE_OPERATION) != 0
                                 : svl_local_enable(&axis->config->settings, axis->functions);
    axis->passing_causes |= svl_cause_if(SVL_CAUSE_ENABLED_WHILE_BUSY, enables);
}

void svl_channel_step_manual(struct svl_channel *channel, uint32_t actions)
{
    struct svl_axis *axis = &channel->axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    if (!has_master(axis)) {
        const bool enable = svl_local_enable(settings, axis->functions);
        if (enable && !channel->enable_unheeded) {
            svl_manual_report(axis, SVL_MANUAL_MASTER_UNHEEDED, channel->manual.holder, -1);
        }
        channel->enable_unheeded = enable;
        axis->demand.fault_stop = settings->stop.fault;
        axis->demand.bounds = SVL_NO_BOUNDS;
    }
    svl_local_assist(&channel->local, axis, actions);
    const bool meets_switch = (axis->pilot.blocked > 0 && axis->travel.positive_switch) ||
                              (axis->pilot.blocked < 0 && axis->travel.negative_switch);
    const bool moves =
        channel->manual.task != SVL_TASK_NONE && channel->manual.task != SVL_TASK_HOMING;
    axis->passing_causes |= svl_cause_if(SVL_CAUSE_OPERATOR_AT_LIMIT, moves && meets_switch);
    svl_manual_step(&channel->manual, axis);
}

void svl_channel_keep_master_waiting(struct svl_channel *channel,
                                     const struct svl_commands *commands)
{
    struct svl_axis *axis = &channel->axis;
    const int32_t command = commands->controlword & ~SVL_CONTROL_FAULT_RESET;
    if (commands->controlword != channel->last_controlword && command != 0) {
        svl_manual_report(axis, SVL_MANUAL_MASTER_UNHEEDED, channel->manual.holder,
                          commands->controlword);
    }
    if (channel->manual.enable) {
        svl_channel_mind_enable(channel, commands);
    }
    if (!has_master(axis) && !axis->config->settings.operation.master_enables) {
        return;
    }
    /* Of the profile's demand, its limits and its stop on a fault hold for the operator too. */
    const struct svl_demand operators = axis->demand;
    struct svl_commands heeded = *commands;
    heeded.controlword &= SVL_CONTROL_FAULT_RESET;
    if (has_master(axis)) {
        svl_cia402_step(&channel->cia402, axis, &heeded);
        channel->cia402.sidelined = true;
    } else {
        svl_states_step(&channel->cia402.states, axis, (uint16_t)heeded.controlword);
    }
    axis->demand.enable = operators.enable;
    axis->demand.disable_stop = operators.disable_stop;
    axis->demand.order = operators.order;
}
