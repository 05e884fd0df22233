#include "firmware/cia402/states.h"

#include "firmware/base/timebase.h"
#include "firmware/cia402/stops.h"
#include "firmware/cia402/words.h"

/* A passing state lasts at least this long, so that a master sees it even if nothing has to stop.
 */
enum {
    PASSING_PERIODS = SVL_POSITION_HZ / 100
};

enum command {
    DISABLE_VOLTAGE,
    QUICK_STOP,
    SHUTDOWN,
    SWITCH_ON,
    ENABLE_OPERATION,
    COMMAND_COUNT
};

/* Where each command leads. The comments give the standard's numbers of the transitions. */
static const uint8_t TRANSITIONS[][COMMAND_COUNT] = {
    [SVL_SWITCH_ON_DISABLED] = {SVL_SWITCH_ON_DISABLED, SVL_SWITCH_ON_DISABLED,
                                SVL_READY_TO_SWITCH_ON /* 2 */, SVL_SWITCH_ON_DISABLED,
                                SVL_SWITCH_ON_DISABLED},
    [SVL_READY_TO_SWITCH_ON] = {SVL_SWITCH_ON_DISABLED /* 7 */, SVL_SWITCH_ON_DISABLED /* 7 */,
                                SVL_READY_TO_SWITCH_ON, SVL_SWITCHED_ON /* 3 */,
                                SVL_SWITCHED_ON /* 3, and then 4 */},
    [SVL_SWITCHED_ON] = {SVL_SWITCH_ON_DISABLED /* 10 */, SVL_SWITCH_ON_DISABLED /* 10 */,
                         SVL_READY_TO_SWITCH_ON /* 6 */, SVL_SWITCHED_ON,
                         SVL_OPERATION_ENABLED /* 4 */},
    [SVL_OPERATION_ENABLED] = {SVL_SWITCH_ON_DISABLED /* 9 */, SVL_QUICK_STOP_ACTIVE /* 11 */,
                               SVL_READY_TO_SWITCH_ON /* 8 */, SVL_SWITCHED_ON /* 5 */,
                               SVL_OPERATION_ENABLED},
    [SVL_QUICK_STOP_ACTIVE] = {SVL_SWITCH_ON_DISABLED /* 12 */, SVL_QUICK_STOP_ACTIVE,
                               SVL_QUICK_STOP_ACTIVE, SVL_QUICK_STOP_ACTIVE,
                               SVL_OPERATION_ENABLED /* 16 */},
};

static enum command decode(uint16_t controlword)
{
    if ((controlword & SVL_CONTROL_ENABLE_VOLTAGE) == 0) {
        return DISABLE_VOLTAGE;
    }
    if ((controlword & SVL_CONTROL_NO_QUICK_STOP) == 0) {
        return QUICK_STOP;
    }
    if ((controlword & SVL_CONTROL_SWITCH_ON) == 0) {
        return SHUTDOWN;
    }
    return (controlword & SVL_CONTROL_ENABLE_OPERATION) == 0 ? SWITCH_ON : ENABLE_OPERATION;
}

static bool holds(int32_t stop)
{
    return svl_stop_sequel(stop) == SVL_THEN_HOLD;
}

static int32_t resolve(int32_t option, int32_t usual)
{
    if (svl_stop_method(option) == SVL_STOP_USUAL) {
        return usual;
    }
    return holds(option) ? option : option | (int32_t)svl_stop_sequel(usual);
}

static int32_t stop_for(enum command command, enum svl_profile_mode mode,
                        const struct svl_axis_settings *settings)
{
    const int32_t options[COMMAND_COUNT] = {
        [DISABLE_VOLTAGE] = settings->profile.voltage_stop,
        [QUICK_STOP] = svl_quick_stop(&settings->profile, mode),
        [SHUTDOWN] = settings->profile.shutdown_stop,
        [SWITCH_ON] = settings->profile.disable_stop,
        [ENABLE_OPERATION] = SVL_STOP_USUAL,
    };
    return resolve(options[command], settings->stop.disable);
}

static void object(struct svl_states *self, const struct svl_axis *axis)
{
    if (!self->has_objected) {
        self->has_objected = true;
        svl_events_post(axis->reporter.events,
                        (struct svl_event){SVL_EVENT_CONTROLWORD_IGNORED,
                                           axis->reporter.axis,
                                           {self->controlword, (int32_t)self->state}});
    }
}

/* Whether a command that asks for more than the present state must go unheeded. */
static bool is_in_vain(const struct svl_states *self, const struct svl_axis *axis,
                       enum command command)
{
    const bool resetting = (self->controlword & SVL_CONTROL_FAULT_RESET) != 0;
    switch (self->state) {
    case SVL_SWITCH_ON_DISABLED:
        return command >= SWITCH_ON || (command == SHUTDOWN && resetting);
    case SVL_READY_TO_SWITCH_ON:
        return command >= SWITCH_ON && (resetting || !axis->ready);
    case SVL_SWITCHED_ON:
        return command == ENABLE_OPERATION && resetting;
    case SVL_QUICK_STOP_ACTIVE:
        return command == ENABLE_OPERATION && (resetting || !holds(self->stop));
    default:
        return false;
    }
}

static enum svl_device_state obey(struct svl_states *self, const struct svl_axis *axis)
{
    const enum command command = decode(self->controlword);
    if (is_in_vain(self, axis, command)) {
        object(self, axis);
        return self->state;
    }
    /* Until the power is on, the master knows the axis as switched on: transition 10, not 11. */
    const bool is_early = command == QUICK_STOP && self->shown == SVL_SWITCHED_ON;
    const enum svl_device_state next = TRANSITIONS[is_early ? self->shown : self->state][command];
    if (next != self->state && (self->state == SVL_OPERATION_ENABLED || command <= QUICK_STOP)) {
        self->stop = stop_for(command, self->mode, &axis->config->settings);
    }
    if (next != self->state && next == SVL_QUICK_STOP_ACTIVE) {
        svl_report(axis->reporter, SVL_EVENT_QUICK_STOP, holds(self->stop));
    }
    return next;
}

static bool has_passed(const struct svl_states *self, const struct svl_axis *axis)
{
    return self->periods >= PASSING_PERIODS && !svl_power_is_on(&axis->power);
}

/* Transitions 13 and 14. An axis that was off has no reaction to go through. */
static enum svl_device_state react_to_fault(struct svl_states *self, const struct svl_axis *axis)
{
    if (self->state == SVL_FAULT_REACTION_ACTIVE) {
        return has_passed(self, axis) ? SVL_FAULT : SVL_FAULT_REACTION_ACTIVE;
    }
    if (self->state != SVL_FAULT) {
        self->has_objected = true; /* the word in force is no new mistake */
        const bool was_on = self->shown >= SVL_OPERATION_ENABLED || svl_power_is_on(&axis->power);
        return was_on ? SVL_FAULT_REACTION_ACTIVE : SVL_FAULT;
    }
    if (decode(self->controlword) >= SHUTDOWN &&
        (self->controlword & SVL_CONTROL_FAULT_RESET) == 0) {
        object(self, axis);
    }
    return SVL_FAULT;
}

/* Transition 15 starts from "fault", so an edge during the reaction is lost. */
static void reset_fault(struct svl_states *self, struct svl_axis *axis)
{
    if (self->state == SVL_FAULT_REACTION_ACTIVE) {
        self->has_objected = false;
        object(self, axis);
    } else {
        svl_axis_reset_alarms(axis);
    }
}

static enum svl_device_state next_state(struct svl_states *self, const struct svl_axis *axis)
{
    if (svl_alarms_have_fault(&axis->alarms) || self->state == SVL_FAULT_REACTION_ACTIVE) {
        return react_to_fault(self, axis);
    }
    if (axis->power.state == SVL_AXIS_STARTING) {
        return SVL_NOT_READY;
    }
    const bool quick_stop_ends =
        self->state == SVL_QUICK_STOP_ACTIVE && !holds(self->stop) && has_passed(self, axis);
    const bool supply_gone = self->state >= SVL_SWITCHED_ON && !axis->ready;
    if (supply_gone && self->state == SVL_OPERATION_ENABLED &&
        axis->config->settings.stop.mains_loss == SVL_MAINS_LOSS_QUICK_STOPS) {
        return SVL_QUICK_STOP_ACTIVE; /* 11; the axis has chosen that stop for itself */
    }
    if (self->state == SVL_NOT_READY || self->state == SVL_FAULT || quick_stop_ends ||
        supply_gone) {
        return SVL_SWITCH_ON_DISABLED; /* 1, 15, 12 */
    }
    /* Transition 12 must be over, and seen to be, before another can begin. */
    const bool is_leaving =
        self->shown == SVL_QUICK_STOP_ACTIVE && self->state == SVL_SWITCH_ON_DISABLED;
    return is_leaving ? self->state : obey(self, axis);
}

static enum svl_device_state true_state(const struct svl_states *self, const struct svl_axis *axis)
{
    const bool was_on =
        self->shown == SVL_OPERATION_ENABLED || self->shown == SVL_QUICK_STOP_ACTIVE;
    if (self->state < SVL_OPERATION_ENABLED) {
        const bool has_power = was_on || self->shown == SVL_SWITCHED_ON;
        return has_power && svl_power_is_on(&axis->power) ? self->shown : self->state;
    }
    if (self->state == SVL_OPERATION_ENABLED && axis->power.state != SVL_AXIS_RUNNING) {
        /* Transition 16 has no state in between, even if the power has to come back first. */
        const bool waits =
            self->shown == SVL_QUICK_STOP_ACTIVE || (was_on && svl_power_is_on(&axis->power));
        return waits ? self->shown : SVL_SWITCHED_ON;
    }
    return self->state;
}

void svl_states_step(struct svl_states *self, struct svl_axis *axis, uint16_t controlword)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const uint16_t rising = controlword & ~self->controlword;
    self->has_objected = self->has_objected && decode(controlword) == decode(self->controlword);
    self->controlword = controlword;
    if ((rising & SVL_CONTROL_FAULT_RESET) != 0) {
        reset_fault(self, axis);
    }

    const enum svl_device_state next = next_state(self, axis);
    self->periods = next != self->state ? 0 : self->periods + (self->periods < UINT32_MAX ? 1 : 0);
    self->state = next;
    self->shown = true_state(self, axis);

    if (next < SVL_OPERATION_ENABLED && axis->power.state == SVL_AXIS_OFF) {
        self->stop = settings->stop.disable;
    }
    axis->demand.enable =
        next == SVL_OPERATION_ENABLED || (next == SVL_QUICK_STOP_ACTIVE && holds(self->stop));
    axis->demand.disable_stop = axis->demand.enable ? settings->stop.disable : self->stop;
    axis->demand.fault_stop = resolve(settings->profile.fault_stop, settings->stop.fault);
}

uint16_t svl_states_bits(const struct svl_states *self)
{
    enum {
        POWERED = SVL_STATUS_READY | SVL_STATUS_SWITCHED_ON | SVL_STATUS_ENABLED
    };
    static const uint16_t BITS[SVL_DEVICE_STATE_COUNT] = {
        [SVL_SWITCH_ON_DISABLED] = SVL_STATUS_SWITCH_ON_DISABLED,
        [SVL_READY_TO_SWITCH_ON] = SVL_STATUS_NO_QUICK_STOP | SVL_STATUS_READY,
        [SVL_SWITCHED_ON] = SVL_STATUS_NO_QUICK_STOP | SVL_STATUS_READY | SVL_STATUS_SWITCHED_ON,
        [SVL_OPERATION_ENABLED] = SVL_STATUS_NO_QUICK_STOP | POWERED,
        [SVL_QUICK_STOP_ACTIVE] = POWERED,
        [SVL_FAULT_REACTION_ACTIVE] = SVL_STATUS_FAULT | POWERED,
        [SVL_FAULT] = SVL_STATUS_FAULT,
    };
    return BITS[self->shown];
}
