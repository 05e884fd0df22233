#include "host/words/profile.h"

#include "host/setup/ties.h"
#include "host/words/names.h"

const char *svl_device_state_name(enum svl_device_state state)
{
    static const char *const NAMES[SVL_DEVICE_STATE_COUNT] = {
        [SVL_NOT_READY] = "not ready to switch on",
        [SVL_SWITCH_ON_DISABLED] = "switch on disabled",
        [SVL_READY_TO_SWITCH_ON] = "ready to switch on",
        [SVL_SWITCHED_ON] = "switched on",
        [SVL_OPERATION_ENABLED] = "operation enabled",
        [SVL_QUICK_STOP_ACTIVE] = "quick stop active",
        [SVL_FAULT_REACTION_ACTIVE] = "fault reaction active",
        [SVL_FAULT] = "fault",
    };
    return NAMES[state];
}

/* The next thing that a master has to do, to reach operation. */
static const char *way_on(const struct svl_axis *axis, enum svl_device_state state,
                          unsigned controlword)
{
    static const char *const WAYS[SVL_DEVICE_STATE_COUNT] = {
        [SVL_NOT_READY] = "wait for the power-up",
        [SVL_SWITCH_ON_DISABLED] = "write 6, then 7, then 15 to 6040h",
        [SVL_READY_TO_SWITCH_ON] = "write 7, then 15 to 6040h",
        [SVL_SWITCHED_ON] = "write 15 to 6040h",
        [SVL_OPERATION_ENABLED] = "wait for the power to come on",
        [SVL_QUICK_STOP_ACTIVE] = "let the stop end, write 0 to 6040h, and enable again",
        [SVL_FAULT_REACTION_ACTIVE] = "let the stop end",
        [SVL_FAULT] = "remove the cause, and raise bit 7 of 6040h",
    };
    if ((controlword & SVL_CONTROL_FAULT_RESET) != 0 && state != SVL_FAULT_REACTION_ACTIVE) {
        return "clear bit 7 of 6040h, the fault reset, first";
    }
    return state == SVL_READY_TO_SWITCH_ON && !axis->ready ? "check the mains and STO"
                                                           : WAYS[state];
}

static struct svl_words unused_offset_words(const struct svl_model *model, bool of_torque)
{
    return svl_words_format(
        "%s has no effect until %s selects it, and the gain of that feed-forward is set",
        of_torque ? "60B2h" : "60B1h",
        of_torque ? SVL_NAME_OF(model, gain.torque_feedforward_source, "the feed-forward's source")
                  : SVL_NAME_OF(model, gain.speed_feedforward_source, "the feed-forward's source"));
}

static const char *const HELD_CHANGES[] = {
    [SVL_CHANGE_OR_DROP] =
        "is ignored, since the axis is not at rest on its target; write it again once it is",
    [SVL_CHANGE_AT_ONCE] = "has to wait",
    [SVL_CHANGE_UNLESS_HOMING] = "waits until homing has ended; watch 6061h",
    [SVL_CHANGE_AT_REST] =
        "is ignored while the axis is busy; wait until its target is reached and it stands",
    [SVL_CHANGE_AFTER_RAMP] = "waits until the axis has ramped down, or homed; watch 6061h",
};

/* "H02_00 = 8": what gives the axis to a master. */
static struct svl_words master_mode_words(const struct svl_model *model)
{
    const struct svl_tie tie = SVL_AXIS_TIE(model, operation.mode);
    const struct svl_choices *modes = tie.row != NULL ? tie.binding->choices : NULL;
    for (size_t i = 0; modes != NULL && i < modes->count; i++) {
        if (modes->list[i].core == SVL_MODE_PROFILE) {
            return svl_words_format("%s = %d (%s)", tie.row->key, modes->list[i].raw,
                                    modes->list[i].name);
        }
    }
    return svl_words_format("its control mode");
}

struct svl_words svl_profile_event_words(const struct svl_drive *drive,
                                         const struct svl_event *event)
{
    const struct svl_axis_settings *settings = &drive->channels[event->axis].axis.config->settings;
    const struct svl_axis *axis = &drive->channels[event->axis].axis;
    const int first = event->argument[0];
    const int second = event->argument[1];
    switch (event->code) {
    case SVL_EVENT_CONTROLWORD_IGNORED:
        return svl_words_format("controlword %04Xh has no effect in \"%s\"; %s", first,
                                svl_device_state_name(second),
                                way_on(axis, second, (unsigned)first));
    case SVL_EVENT_CONTROLWORD_UNHEEDED:
        return svl_words_format("controlword %04Xh has no effect, since the control mode does not "
                                "give the axis to the bus; set %s",
                                first, master_mode_words(drive->model).text);
    case SVL_EVENT_QUICK_STOP:
        return svl_words_format("quick stop, since bit 2 of 6040h is 0: the axis %s",
                                first ? "stops, and stays in \"quick stop active\""
                                      : "stops in \"quick stop active\", and is then disabled");
    case SVL_EVENT_STALE_TARGET:
        return svl_words_format(
            "stale target: the axis starts to follow a target of %d while it "
            "stands at %d, so it lunges or trips; copy 6064h to the target first",
            first, second);
    case SVL_EVENT_OFFSET_UNUSED:
        return unused_offset_words(drive->model, first != 0);
    case SVL_EVENT_SET_POINT_IGNORED:
        return svl_words_format("the set-point %d is ignored, since one is waiting already; wait "
                                "until bit 12 of 6041h is clear",
                                first);
    default:
        return svl_words_format("the change from mode %d to mode %d %s", second, first,
                                HELD_CHANGES[settings->profile.mode_change]);
    }
}

static const char *lack_of_mode(const struct svl_cia402 *profile, const struct svl_axis *axis,
                                const struct svl_commands *commands)
{
    const bool on_target = (profile->mode_bits & SVL_STATUS_TARGET_REACHED) != 0;
    switch (profile->mode) {
    case SVL_PROFILE_POSITION:
        if (!profile->profile_position.moving) {
            return "no set-point is under way; write 607Ah and raise bit 4 of 6040h";
        }
        return profile->profile_position.current.speed_rad_s == 0.0f
                   ? "6081h, profile velocity, is 0"
                   : NULL;
    case SVL_PROFILE_VELOCITY:
    case SVL_PROFILE_CYCLIC_VELOCITY:
        return axis->demand.order.speed_rad_s == 0.0f ? "60FFh, target velocity, is 0" : NULL;
    case SVL_PROFILE_TORQUE:
    case SVL_PROFILE_CYCLIC_TORQUE:
        return axis->demand.order.torque_pu == 0.0f ? "6071h, target torque, is 0" : NULL;
    case SVL_PROFILE_HOMING:
        if (!profile->homing.busy) {
            return "homing is not under way; raise bit 4 of 6040h";
        }
        return axis->order.speed_rad_s == 0.0f ? "a homing speed in 6099h is 0" : NULL;
    case SVL_PROFILE_INTERPOLATED:
        if ((commands->controlword & SVL_CONTROL_START) == 0) {
            return "bit 4 of 6040h, enable interpolation, is clear";
        }
        return on_target && svl_axis_is_still(axis) ? "the axis is at its target, 60C1h" : NULL;
    case SVL_PROFILE_CYCLIC_POSITION:
        return on_target && svl_axis_is_still(axis) ? "the axis is at its target, 607Ah" : NULL;
    default:
        return "6060h, the mode of operation, is 0";
    }
}

static void add_if(struct svl_reasons *reasons, bool condition, const char *text)
{
    if (condition) {
        svl_reasons_add(reasons, svl_words_format("%s", text));
    }
}

void svl_profile_reasons(const struct svl_drive *drive, unsigned axis, struct svl_reasons *reasons)
{
    const struct svl_cia402 *profile = &drive->channels[axis].cia402;
    const struct svl_axis *owner = &drive->channels[axis].axis;
    const struct svl_commands *commands = &drive->dictionary.commands[axis];
    const struct svl_states *states = &profile->states;
    if (!profile->mode_has_axis) {
        svl_reasons_add(reasons,
                        svl_words_format("the state is \"%s\"; %s",
                                         svl_device_state_name(states->shown),
                                         way_on(owner, states->state, states->controlword)));
        return;
    }
    const bool halts = profile->mode < SVL_PROFILE_CYCLIC_POSITION ||
                       owner->config->settings.profile.halts_cyclic_modes;
    const bool halted = halts && (states->controlword & SVL_CONTROL_HALT) != 0;
    const char *lack =
        halted ? "bit 8 of 6040h, halt, is set" : lack_of_mode(profile, owner, commands);
    add_if(reasons, lack != NULL, lack);
    add_if(reasons,
           commands->maximum_units_s == 0.0f && !owner->config->settings.profile.zero_is_no_limit,
           "607Fh, max profile velocity, is 0");
    add_if(reasons, commands->maximum_rad_s == 0.0f, "6080h, max motor speed, is 0");
    add_if(reasons, commands->maximum_torque_pu == 0.0f, "6072h, max torque, is 0");
    add_if(reasons, commands->positive_torque_pu == 0.0f, "60E0h, positive torque limit, is 0");
    add_if(reasons, commands->negative_torque_pu == 0.0f, "60E1h, negative torque limit, is 0");
}
