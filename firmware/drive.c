/* What a drive does in the background: starting, taking new settings, and storage. */
#include "firmware/drive.h"

#include <string.h>

#include "firmware/dictionary/parameter_store.h"
#include "firmware/drive_bus.h"
#include "firmware/drive_memory.h"
#include "firmware/drive_panel.h"
#include "firmware/drive_tuning.h"

enum {
    PARAMETER_BANKS = 0,
    MEMORY_BANKS = 2
};

static struct svl_reporter reporter_of(struct svl_drive *self, unsigned axis)
{
    return (struct svl_reporter){&self->events, (uint8_t)axis};
}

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

static void open_store(struct svl_drive *self, struct svl_store *store,
                       const struct svl_storage *storage, unsigned first_bank)
{
    svl_store_open(store, storage, first_bank);
    if (store->status > SVL_STORE_GOOD) {
        svl_report(reporter_of(self, 0), SVL_EVENT_STORE_TROUBLE, (int32_t)store->status);
    } else if (store->fell_back) {
        svl_report(reporter_of(self, 0), SVL_EVENT_STORE_FELL_BACK, (int32_t)store->bank);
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
        svl_axis_init(&self->channels[i].axis, model, reporter_of(self, i));
    }
    open_store(self, &self->parameter_store, storage, PARAMETER_BANKS);
    open_store(self, &self->memory_store, storage, MEMORY_BANKS);

    const struct svl_dictionary_owner owner = {self,      conditions, observe,
                                               configure, act,        svl_drive_bus_judge};
    svl_dictionary_init(&self->dictionary, model, &self->nameplate, room.values, room.drafts, owner,
                        &self->events);
    svl_drive_panel_init(self);
    self->has_refused_stored = !svl_parameters_load(&self->dictionary, &self->parameter_store);
    self->sequence_seen = self->parameter_store.sequence;
    svl_drive_start(self);
}

void svl_drive_start(struct svl_drive *self)
{
    svl_dictionary_start(&self->dictionary);
    svl_drive_memory_load(self);
}

size_t svl_drive_bank_bytes(const struct svl_model *model)
{
    const size_t parameters =
        svl_dictionary_words(model) + (size_t)model->other_bus_rows * model->axis_count;
    const size_t memory = (size_t)SVL_MEMORY_RECORDS_PER_AXIS * model->axis_count;
    return SVL_STORE_HEADER_BYTES +
           SVL_STORE_RECORD_BYTES * (parameters > memory ? parameters : memory);
}

static void note_store_failure(struct svl_drive *self)
{
    svl_report(reporter_of(self, 0), SVL_EVENT_STORE_TROUBLE, SVL_STORE_FAILED);
    atomic_store(&self->store_failed, true);
    self->store_failures++;
}

static bool note_save(struct svl_drive *self, bool saved)
{
    if (saved) {
        svl_report(reporter_of(self, 0), SVL_EVENT_SAVED, 0);
    } else {
        note_store_failure(self);
    }
    return saved;
}

bool svl_drive_save(struct svl_drive *self)
{
    return note_save(self, svl_parameters_save(&self->dictionary, &self->parameter_store));
}

static void run_storage_actions(struct svl_drive *self, unsigned axis)
{
    const uint32_t actions = self->channels[axis].storage_actions;
    self->channels[axis].storage_actions = 0;
    if ((actions & SVL_BIT(SVL_ACTION_RESTORE_AXIS)) != 0) {
        svl_dictionary_restore_axis(&self->dictionary, axis);
        svl_report(reporter_of(self, axis), SVL_EVENT_RESTORED, 0);
    }
    note_save(self, svl_parameters_save_axis(&self->dictionary, &self->parameter_store, axis));
    svl_dictionary_finish(&self->dictionary, axis, actions);
}

static void forget(struct svl_drive *self, enum svl_part part)
{
    if (svl_parameters_forget(self->model, &self->parameter_store, part)) {
        svl_report(reporter_of(self, 0), SVL_EVENT_FORGOTTEN, 0);
    } else {
        note_store_failure(self);
    }
}

static void run_part_actions(struct svl_drive *self, uint32_t actions)
{
    static const struct {
        enum svl_action save;
        enum svl_action forget;
    } ACTIONS[SVL_PART_COUNT] = {
        [SVL_PART_ALL] = {SVL_ACTION_SAVE, SVL_ACTION_FORGET},
        [SVL_PART_COMMUNICATION] = {SVL_ACTION_SAVE_COMMUNICATION, SVL_ACTION_FORGET_COMMUNICATION},
        [SVL_PART_APPLICATION] = {SVL_ACTION_SAVE_APPLICATION, SVL_ACTION_FORGET_APPLICATION},
    };
    for (enum svl_part part = 0; part < SVL_PART_COUNT; part++) {
        if ((actions & SVL_BIT(ACTIONS[part].save)) != 0) {
            note_save(self,
                      svl_parameters_save_part(&self->dictionary, &self->parameter_store, part));
        }
        if ((actions & SVL_BIT(ACTIONS[part].forget)) != 0) {
            forget(self, part);
        }
    }
}

static void run_background_actions(struct svl_drive *self)
{
    const uint32_t actions = self->background_actions;
    self->background_actions = 0;

    const bool all = (actions & SVL_BIT(SVL_ACTION_RESTORE_ALL)) != 0;
    const bool users = all || (actions & SVL_BIT(SVL_ACTION_RESTORE_USER)) != 0;
    const bool makers = all || (actions & SVL_BIT(SVL_ACTION_RESTORE_FACTORY)) != 0;
    if (users || makers) {
        svl_dictionary_restore(&self->dictionary, users, makers);
        svl_report(reporter_of(self, 0), SVL_EVENT_RESTORED, 0);
    }
    run_part_actions(self, actions | (users || makers ? SVL_BIT(SVL_ACTION_SAVE) : 0));
    self->wants_restart = self->wants_restart || (actions & SVL_BIT(SVL_ACTION_RESTART)) != 0;
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        svl_dictionary_finish(&self->dictionary, i, actions);
    }
}

/* What a write or the loss of the mains calls for. */
static void store_unasked(struct svl_drive *self)
{
    /* Only a save that was asked for may mend a store, or the next start would hide the loss. */
    if (self->parameter_store.status == SVL_STORE_DAMAGED) {
        self->dictionary.unsaved_count = 0;
        return;
    }
    const bool mains_lost = self->supply.mains_lost;
    if (mains_lost && !self->mains_loss_seen && self->settings->storing.on_mains_loss) {
        svl_drive_save(self);
    }
    self->mains_loss_seen = mains_lost;
    if (!svl_parameters_save_written(&self->dictionary, &self->parameter_store)) {
        note_store_failure(self);
    }
}

static void release_waiting_writes(struct svl_drive *self, unsigned number)
{
    struct svl_channel *channel = &self->channels[number];
    const struct svl_axis *axis = &channel->axis;
    if (channel->preop_due && !axis->demand.enable && !svl_power_is_on(&axis->power)) {
        channel->preop_due = false;
        svl_dictionary_release(&self->dictionary, number, SVL_APPLIES_AT_PREOP);
        if (axis->config->settings.position.restarts_at_preop) {
            act(self, number, SVL_ACTION_RESTART_POSITION);
        }
    }
    if (channel->origins_seen != axis->origin.changes) {
        channel->origins_seen = axis->origin.changes;
        svl_dictionary_release(&self->dictionary, number, SVL_APPLIES_AT_HOMING);
    }
}

bool svl_drive_finish_writes(struct svl_drive *self)
{
    const uint32_t failures = self->store_failures;
    store_unasked(self);
    if (self->background_actions != 0) {
        run_background_actions(self);
    }
    for (unsigned i = 0; i < self->model->axis_count; i++) {
        if (self->channels[i].storage_actions != 0) {
            run_storage_actions(self, i);
        }
    }
    return self->store_failures == failures;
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
    svl_drive_follow_saves(self);
    if (!svl_drive_memory_keep(self)) {
        note_store_failure(self);
    }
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
