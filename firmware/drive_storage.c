#include "firmware/drive_storage.h"

#include "firmware/dictionary/parameter_store.h"
#include "firmware/drive_memory.h"

enum {
    PARAMETER_BANKS = 0,
    MEMORY_BANKS = 2
};

static struct svl_reporter reporter_of(struct svl_drive *self, unsigned axis)
{
    return (struct svl_reporter){&self->events, (uint8_t)axis};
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

void svl_drive_open_stores(struct svl_drive *self, const struct svl_storage *storage)
{
    open_store(self, &self->parameter_store, storage, PARAMETER_BANKS);
    open_store(self, &self->memory_store, storage, MEMORY_BANKS);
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
        [SVL_PART_MAKERS] = {SVL_ACTION_SAVE_FACTORY, SVL_ACTION_NONE},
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

/* What the saves of parameters since the last poll mean for the alarms. */
static void follow_saves(struct svl_drive *self)
{
    uint16_t values = 0;
    if (self->sequence_seen != self->parameter_store.sequence) {
        self->sequence_seen = self->parameter_store.sequence;
        self->has_refused_stored = false;
        values = self->dictionary.changes_to_store;
        self->dictionary.changes_to_store = 0;
    }
    svl_store_backlog_step(&self->backlog, self->uptime_ms, values);
}

void svl_drive_poll_stores(struct svl_drive *self)
{
    follow_saves(self);
    if (!svl_drive_memory_keep(self)) {
        note_store_failure(self);
    }
}
