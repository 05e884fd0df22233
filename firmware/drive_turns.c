#include "firmware/drive_turns.h"

#include "firmware/axis/origin.h"
#include "firmware/drive_bus.h"
#include "firmware/drive_compare.h"
#include "firmware/drive_manual.h"
#include "firmware/drive_outputs.h"
#include "firmware/drive_tuning.h"

/*
 * The work of each millisecond falls in the slow phases of base/timebase.h, which are numbered
 * here: first the drive's inputs, then one axis after another, and last the outputs. An axis takes
 * three turns in a row: to prepare, to step, and to settle.
 */
enum {
    INPUTS_TURN = 0,
    OUTPUTS_TURN = 6,
};

_Static_assert(SVL_MAX_AXES + 2 <= OUTPUTS_TURN, "the last axis must have settled");

static const uint32_t ENCODER_ACTIONS =
    SVL_BIT(SVL_ACTION_CLEAR_ENCODER_ERRORS) | SVL_BIT(SVL_ACTION_CLEAR_ENCODER_TURNS);

static void step_inputs(struct svl_drive *self, const struct svl_sample *sample)
{
    const uint32_t levels =
        svl_force_inputs(&self->settings->forcing, sample->inputs, self->model->input_count);
    if (self->uptime_ms++ == 0) {
        self->debouncer.levels = levels; /* a closed limit must not look open at first */
    }
    svl_debouncer_step(&self->debouncer, &self->settings->inputs, levels);
    svl_supply_step(&self->supply, self->settings, sample);
    svl_local_listen(&self->channels[0].local, &self->channels[0].axis, sample);

    const uint32_t requests = self->modbus.requests;
    const bool silent = requests == self->modbus_requests_seen && self->supply.charged;
    self->modbus_requests_seen = requests;
    svl_persists(&self->modbus_silent_ms, silent && self->settings->modbus.timeout_s > 0.0f, 0.0f);
}

/* A period ahead of the channel's step, which has enough to do. */
static void prepare_channel(const struct svl_drive *self, struct svl_channel *channel)
{
    const struct svl_terminal_settings *terminals = &channel->axis.config->settings.terminals;
    channel->decoded =
        svl_decode_inputs(terminals, self->debouncer.levels,
                          (uint32_t)self->settings->inputs.unavailable, channel->virtual_levels);
    channel->virtual_levels = (uint32_t)terminals->virtual_levels;
    svl_axis_prepare(&channel->axis, &self->supply);
}

static uint64_t causes_of_drive(struct svl_drive *self)
{
    const float timeout_s = self->settings->modbus.timeout_s;
    const enum svl_store_status status = self->parameter_store.status;
    return svl_cause_if(SVL_CAUSE_MODBUS_TIMEOUT,
                        timeout_s > 0.0f && (float)self->modbus_silent_ms > 1000.0f * timeout_s) |
           svl_cause_if(SVL_CAUSE_RESTART_NEEDED, self->dictionary.needs_restart) |
           svl_cause_if(SVL_CAUSE_STORE_DAMAGED, status > SVL_STORE_GOOD) |
           svl_cause_if(SVL_CAUSE_STORED_VALUE_REFUSED, self->has_refused_stored) |
           svl_cause_if(SVL_CAUSE_STORE_OVERWORKED, svl_store_backlog_is_long(&self->backlog)) |
           svl_cause_if(SVL_CAUSE_STORE_FAILED, atomic_load(&self->store_failed));
}

/* The encoder answers a tick later, so its alarms are reset in the following step. */
static uint32_t serve_encoder(struct svl_channel *channel, uint32_t actions)
{
    struct svl_axis *axis = &channel->axis;
    const uint32_t finished = channel->resetting;
    if (finished != 0) {
        svl_alarms_reset(&axis->alarms, svl_cause_if(SVL_CAUSE_ENCODER_TURNS_LOST, true) |
                                            svl_cause_if(SVL_CAUSE_ENCODER_TURNS_OVERFLOW, true));
    }
    channel->resetting = actions & ENCODER_ACTIONS;
    if ((actions & SVL_BIT(SVL_ACTION_CLEAR_ENCODER_TURNS)) != 0) {
        axis->encoder_request = SVL_ENCODER_CLEAR_TURNS;
        axis->origin = (struct svl_origin){.changes = axis->origin.changes + 1};
    } else if (channel->resetting != 0) {
        axis->encoder_request = SVL_ENCODER_CLEAR_ERRORS;
    }
    return finished;
}

static uint32_t serve_alarms(struct svl_axis *axis, uint32_t actions, bool reset_input)
{
    if (reset_input || (actions & SVL_BIT(SVL_ACTION_RESET_ALARM)) != 0) {
        svl_axis_reset_alarms(axis);
    }
    if ((actions & SVL_BIT(SVL_ACTION_CLEAR_HISTORY)) != 0) {
        svl_alarms_clear_history(&axis->alarms);
    }
    return actions & (SVL_BIT(SVL_ACTION_RESET_ALARM) | SVL_BIT(SVL_ACTION_CLEAR_HISTORY));
}

/* Returns the actions that have ended. A master homes by its profile, and not by these. */
static uint32_t step_local(struct svl_channel *channel, uint32_t actions)
{
    if (svl_channel_identifies(channel)) {
        return actions;
    }
    if (svl_manual_is_held(&channel->manual)) {
        svl_channel_step_manual(channel, actions);
        return actions;
    }
    if (!svl_channel_has_master(channel)) {
        if (!channel->axis.config->settings.operation.master_enables) {
            channel->cia402.states = (struct svl_states){0};
        }
        const uint32_t ended = svl_local_step(&channel->local, &channel->axis, actions);
        channel->axis.demand.enable |= channel->cia402.states.state == SVL_OPERATION_ENABLED;
        return ended;
    }
    svl_local_assist(&channel->local, &channel->axis, actions);
    return actions;
}

static void step_linked_stop(struct svl_drive *self, struct svl_channel *channel)
{
    const int other =
        svl_linked_axis(&channel->axis.config->settings.linked_stop,
                        (unsigned)(channel - self->channels), self->model->axis_count);
    channel->linked_axis = other >= 0 ? &self->channels[other].axis : NULL;
    svl_linked_stop_step(&channel->linked_stop, &channel->axis, channel->linked_axis);
}

static void step_axis(struct svl_drive *self, struct svl_channel *channel,
                      const struct svl_surroundings *surroundings)
{
    const struct svl_hooks *hooks = self->model->hooks;
    const unsigned number = (unsigned)(channel - self->channels);
    if (hooks != NULL) {
        svl_alarms_set_causes(&channel->axis.alarms, SVL_CAUSES_OF_MODEL,
                              hooks->causes(self, number, channel->own_memory));
    }
    svl_axis_step(&channel->axis, surroundings);
}

static void settle_channel(struct svl_drive *self, struct svl_channel *channel)
{
    const struct svl_hooks *hooks = self->model->hooks;
    svl_axis_settle(&channel->axis);
    svl_channel_settle_tuning(channel);
    if (hooks != NULL) {
        channel->axis.gauges.outputs =
            hooks->outputs(self, (unsigned)(channel - self->channels), channel->own_memory);
    }
}

/* True once, when the input has been on for its time. */
static bool reset_input_acts(struct svl_channel *channel, uint32_t functions)
{
    const float due_ms =
        svl_max(1000.0f * channel->axis.config->settings.protection.reset_input_s, 1.0f);
    svl_persists(&channel->reset_input_ms, (functions & SVL_BIT(SVL_INPUT_RESET_ALARM)) != 0, 0.0f);
    return channel->reset_input_ms == (uint32_t)svl_round(due_ms);
}

static void restart_position(struct svl_drive *self, struct svl_channel *channel)
{
    struct svl_axis *axis = &channel->axis;
    if (!svl_power_is_on(&axis->power)) {
        svl_axis_restart_position(axis);
        svl_cia402_restart_position(&channel->cia402, axis,
                                    &self->dictionary.commands[channel - self->channels]);
        channel->compare_outputs = 0; /* the jump is no motion, so the compare starts anew */
    }
}

static void step_channel(struct svl_drive *self, struct svl_channel *channel)
{
    struct svl_axis *axis = &channel->axis;
    const struct svl_input_functions functions = channel->decoded;
    const bool reset_input = reset_input_acts(channel, functions.active);
    axis->functions = functions.active;
    axis->assigned_functions = functions.assigned;

    const uint32_t actions =
        atomic_load(&channel->requested) != 0 ? atomic_exchange(&channel->requested, 0) : 0;
    if ((actions & SVL_BIT(SVL_ACTION_RESTART_POSITION)) != 0) {
        restart_position(self, channel);
    }
    if (svl_channel_identifies(channel)) {
        svl_channel_mind_enable(channel, &self->dictionary.commands[channel - self->channels]);
    }
    uint32_t finished = step_local(channel, actions & ~(ENCODER_ACTIONS | SVL_TUNING_ACTIONS));
    const struct svl_surroundings surroundings = {
        .supply = &self->supply,
        .causes = causes_of_drive(self) | svl_drive_bus_causes(self, axis) |
                  svl_cause_if(SVL_CAUSE_INPUT_ASSIGNED_TWICE, functions.assigned_twice != 0),
        .inputs = self->debouncer.levels,
        .outputs = self->outputs,
        .uptime_ms = self->uptime_ms,
        .bus_state = (int32_t)self->slave.state,
        .state_bits = svl_states_bits(&channel->cia402.states),
    };
    step_linked_stop(self, channel);
    step_axis(self, channel, &surroundings);
    svl_channel_aim_compare(channel);
    finished |= svl_channel_step_tuning(channel, actions);

    /* After the step, so that a cause which has just been removed counts as gone. */
    finished |= serve_alarms(axis, actions, reset_input) | serve_encoder(channel, actions);
    if (finished != 0) {
        atomic_fetch_or(&channel->finished, finished);
    }
}

/* The background's report stands until every axis has seen it. */
static void acknowledge_store_failure(struct svl_drive *self)
{
    for (unsigned i = 0; i < svl_axis_count(self->model); i++) {
        if (!svl_alarms_have_cause(&self->channels[i].axis.alarms, SVL_CAUSE_STORE_FAILED)) {
            return;
        }
    }
    atomic_store(&self->store_failed, false);
}

void svl_drive_take_turn(struct svl_drive *self, unsigned turn, const struct svl_sample *sample)
{
    if (turn == INPUTS_TURN) {
        step_inputs(self, sample);
    }
    for (unsigned i = 0; i < svl_axis_count(self->model); i++) {
        if (turn == i) {
            prepare_channel(self, &self->channels[i]);
        } else if (turn == i + 1) {
            step_channel(self, &self->channels[i]);
        } else if (turn == i + 2) {
            settle_channel(self, &self->channels[i]);
        }
    }
    if (turn == OUTPUTS_TURN) {
        svl_drive_step_outputs(self);
        acknowledge_store_failure(self);
    }
}
