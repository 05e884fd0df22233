/* What a drive does in the background: starting, and taking new settings. */
#include "firmware/drive.h"

#include <string.h>

#include "firmware/cia402/words.h"
#include "firmware/dictionary/parameter_store.h"
#include "firmware/drive_bus.h"
#include "firmware/drive_memory.h"
#include "firmware/drive_panel.h"
#include "firmware/drive_storage.h"
#include "firmware/drive_tuning.h"

static unsigned conditions(void *context, unsigned number)
{
    const struct svl_drive *self = context;
    const struct svl_axis *axis = &self->channels[number].axis;

    /* From the settings as they are now: a master may switch the enable off by inverting its
     * input, and go on before the next millisecond has seen that. */
    const struct svl_axis_settings *settings = &axis->config->settings;
    const struct svl_input_functions functions = svl_decode_inputs(
        &settings->terminals, self->debouncer.levels, (uint32_t)self->settings->inputs.unavailable,
        self->channels[number].virtual_levels);
    const enum svl_axis_state state = axis->power.state;
    const struct svl_manual *manual = &self->channels[number].manual;
    const bool enable = svl_manual_is_held(manual) ? manual->enable
                        : settings->operation.mode == SVL_MODE_PROFILE
                            ? axis->demand.enable
                            : svl_local_enable(settings, functions.active);
    const bool disabled = !enable && state != SVL_AXIS_STOPPING;
    return (disabled ? SVL_WHEN_DISABLED : 0) | (svl_axis_is_still(axis) ? SVL_WHEN_STOPPED : 0) |
           (svl_slave_is_cyclic(&self->slave) ? 0 : SVL_WHEN_PREOP);
}

static void observe(void *context, unsigned axis, enum svl_signal_reach reach,
                    struct svl_signals *signals)
{
    svl_drive_observe_within(context, axis, reach, signals);
}

static bool wants_second_gear(const struct svl_channel *channel)
{
    return (channel->axis.functions & SVL_BIT(SVL_INPUT_SECOND_GEAR)) != 0;
}

static unsigned situation_of(const struct svl_drive *self, unsigned axis)
{
    return self->model->hooks != NULL ? self->model->hooks->situation(self, axis) : 0;
}

static void configure_axis(struct svl_drive *self, unsigned number)
{
    struct svl_channel *channel = &self->channels[number];
    struct svl_axis_settings settings = self->dictionary.axis[number];
    channel->second_gear = wants_second_gear(channel);
    if (channel->second_gear) {
        settings.gear.numerator = settings.gear.second_numerator;
        settings.gear.denominator = settings.gear.second_denominator;
    }
    if (self->model->hooks != NULL) {
        channel->situation = situation_of(self, number);
        self->model->hooks->adapt(self, number, &settings);
    }
    svl_axis_configure(&channel->axis, &settings, &self->settings->stage,
                       &self->nameplate.motor[number]);
}

static void configure(void *context, unsigned axes)
{
    struct svl_drive *self = context;
    const struct svl_dictionary *dictionary = &self->dictionary;
    struct svl_drive_settings *spare =
        &self->settings_copies[self->settings == &self->settings_copies[0] ? 1 : 0];
    *spare = dictionary->drive;
    atomic_signal_fence(memory_order_release);
    self->settings = spare;

    for (unsigned i = 0; i < self->model->axis_count; i++) {
        if ((axes & SVL_BIT(i)) != 0) {
            configure_axis(self, i);
        }
    }
}

static void act(void *context, unsigned axis, enum svl_action action)
{
    struct svl_drive *self = context;
    if (action >= SVL_FIRST_AXIS_ACTION) {
        atomic_fetch_or(&self->channels[axis].requested, SVL_BIT(action));
    } else if (action >= SVL_ACTION_SAVE_AXIS) {
        self->channels[axis].storage_actions |= SVL_BIT(action);
    } else {
        self->background_actions |= SVL_BIT(action);
    }
}

void svl_drive_init(struct svl_drive *self, const struct svl_model *model,
                    const struct svl_nameplate *nameplate, struct svl_drive_room room,
                    const struct svl_storage *storage)
{
    memset(self, 0, sizeof *self);
    self->model = model;
    self->nameplate = *nameplate;
    self->channels = memset(room.channels, 0, model->axis_count * sizeof *room.channels);
    self->canopen = room.canopen != NULL ? memset(room.canopen, 0, sizeof *room.canopen) : NULL;
    self->letters = room.letters;
    for (unsigned i = 0; i < model->axis_count; i++) {
        svl_axis_init(&self->channels[i].axis, model,
                      (struct svl_reporter){&self->events, (uint8_t)i});
    }
    svl_drive_open_stores(self, storage);

    const struct svl_dictionary_owner owner = {self,      conditions, observe,
                                               configure, act,        svl_drive_bus_judge};
    svl_dictionary_init(&self->dictionary, model, &self->nameplate, room.values, room.drafts, owner,
                        &self->events);
    svl_drive_panel_init(self);
    const struct svl_parameter *refused =
        svl_parameters_load(&self->dictionary, &self->parameter_store);
    if (refused != NULL) {
        self->has_refused_stored = true;
        self->refused_index = refused->index;
        self->refused_place = refused->sub > 0 ? refused->sub - 1 : 0;
    }
    self->sequence_seen = self->parameter_store.sequence;
    svl_drive_start(self);
}

void svl_drive_start(struct svl_drive *self)
{
    svl_dictionary_start(&self->dictionary);
    svl_drive_memory_load(self);
}

static void release_waiting_writes(struct svl_drive *self, unsigned number)
{
    struct svl_channel *channel = &self->channels[number];
    struct svl_axis *axis = &channel->axis;
    const struct svl_hooks *hooks = self->model->hooks;
    const bool is_off = !axis->demand.enable && !svl_power_is_on(&axis->power);
    if (is_off && hooks != NULL && hooks->origin_units != NULL) {
        axis->origin.offset_units = hooks->origin_units(self, number);
    }
    if (channel->preop_due && is_off) {
        channel->preop_due = false;
        svl_dictionary_release(&self->dictionary, number, SVL_APPLIES_AT_PREOP);
        if (axis->config->settings.position.restarts_at_preop) {
            act(self, number, SVL_ACTION_RESTART_POSITION);
            svl_drive_clear_control_bit(self, SVL_CONTROL_ENABLE_VOLTAGE); /* transitions 7, 10 */
        }
    }
    if (channel->origins_seen != axis->origin.changes) {
        channel->origins_seen = axis->origin.changes;
        svl_dictionary_release(&self->dictionary, number, SVL_APPLIES_AT_HOMING);
    }
}

void svl_drive_poll(struct svl_drive *self)
{
    svl_drive_bus_poll(self);
    svl_drive_panel_poll(self);
    svl_drive_finish_writes(self);
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        struct svl_channel *channel = &self->channels[i];
        release_waiting_writes(self, i);
        if (channel->second_gear != wants_second_gear(channel) ||
            channel->situation != situation_of(self, i)) {
            configure_axis(self, i);
        }

        if (atomic_load(&channel->finished) != 0) {
            /* One that has been asked for again is not over. */
            const uint32_t finished = atomic_exchange(&channel->finished, 0);
            svl_dictionary_finish(&self->dictionary, i,
                                  finished & ~atomic_load(&channel->requested));
        }
    }
    svl_drive_adopt_findings(self);
    svl_dictionary_poll(&self->dictionary);
    svl_drive_poll_stores(self);
}

const struct svl_alarm *svl_drive_alarm(const struct svl_drive *self)
{
    const struct svl_alarm *worst = NULL;
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        const struct svl_alarm *shown = self->channels[i].axis.alarms.shown;
        if (shown != NULL && (worst == NULL || shown->reaction > worst->reaction)) {
            worst = shown;
        }
    }
    return worst;
}

bool svl_drive_has_started(const struct svl_drive *self)
{
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        if (self->channels[i].axis.power.state == SVL_AXIS_STARTING) {
            return false;
        }
    }
    return self->supply.charged;
}
