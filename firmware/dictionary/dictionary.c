#include "firmware/dictionary/dictionary.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/base/maths.h"
#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/communication.h"
#include "firmware/dictionary/levels.h"
#include "firmware/dictionary/rules.h"
#include "firmware/dictionary/values.h"

static const uint32_t MAKERS_ACTIONS =
    SVL_BIT(SVL_ACTION_RESTORE_FACTORY) | SVL_BIT(SVL_ACTION_RESTORE_ALL);

static const uint32_t DRIVES_ACTIONS = SVL_BIT(SVL_ACTION_SAVE_AXIS) - 1;
static const uint16_t FIRST_PROFILE_INDEX = 0x6000;
static const unsigned SHARED_ROWS = SVL_BIT(SVL_MAX_AXES);

static unsigned all_axes(const struct svl_dictionary *self)
{
    return SVL_BIT(self->model->axis_count) - 1;
}

/* The axes that an entry speaks for: a row of the drive speaks for all. */
static unsigned axes_of(const struct svl_dictionary *self, struct svl_entry entry)
{
    if (entry.row->only_axis != 0) {
        return SVL_BIT(entry.row->only_axis - 1);
    }
    return (entry.row->flags & SVL_PER_AXIS) != 0 ? SVL_BIT(entry.axis) : all_axes(self);
}

/* Shared rows wait apart from the others, since they need all axes to stand at the same time. */
static unsigned queue_of(struct svl_entry entry)
{
    return (entry.row->flags & SVL_PER_AXIS) != 0 ? SVL_BIT(entry.axis) : SHARED_ROWS;
}

static void report(const struct svl_dictionary *self, enum svl_event_code code,
                   struct svl_entry entry, int32_t second, int32_t third)
{
    const int32_t row = svl_row_number(self->model, entry.row);
    svl_events_post(self->events, (struct svl_event){code, entry.axis, {row, second, third}});
}

static void bind(struct svl_dictionary *self, const struct svl_binding *binding, enum svl_type type,
                 int64_t raw, unsigned axes)
{
    if (binding->area == SVL_AREA_DRIVE) {
        svl_binding_store(binding, type, raw, &self->drive);
        self->changed_axes = all_axes(self);
    } else if (binding->area == SVL_AREA_AXIS) {
        for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
            if ((axes & SVL_BIT(axis)) != 0) {
                svl_binding_store(binding, type, raw, &self->axis[axis]);
            }
        }
        self->changed_axes |= axes;
    } else if (binding->area == SVL_AREA_COMMAND) {
        for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
            if ((axes & SVL_BIT(axis)) != 0) {
                svl_binding_store(binding, type, raw, &self->commands[axis]);
            }
        }
    }
}

static void apply(struct svl_dictionary *self, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    const bool stands_in = svl_row_factory_means(row) != NULL && *slot(self, entry) == row->factory;
    const int64_t raw =
        stands_in ? svl_type_widen(row->type, *svl_row_factory_means(row)) : value_of(self, entry);
    for (size_t i = 0; i < row->binding_count; i++) {
        bind(self, &row->bindings[i], row->type, raw, axes_of(self, entry));
    }
}

/* A checksum in place of a second copy: putting a value back takes the warning away. */
static uint32_t restart_checksum(const struct svl_dictionary *self)
{
    uint32_t checksum = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        if (entry.row->applies == SVL_APPLIES_AT_RESTART) {
            uint8_t bytes[4];
            svl_put_le32(bytes, *slot(self, entry));
            checksum = svl_crc32(checksum, bytes, sizeof bytes);
        }
    }
    return checksum;
}

size_t svl_dictionary_words(const struct svl_model *model)
{
    return (size_t)model->parameter_count * model->axis_count + model->octet_words;
}

void svl_dictionary_init(struct svl_dictionary *self, const struct svl_model *model,
                         const struct svl_nameplate *nameplate, uint32_t *values,
                         struct svl_axis_settings *drafts, struct svl_dictionary_owner owner,
                         struct svl_events *events)
{
    *self = (struct svl_dictionary){
        .model = model, .nameplate = nameplate, .owner = owner, .events = events};
    self->axis = memset(drafts, 0, model->axis_count * sizeof *drafts);
    self->values = memset(values, 0, svl_dictionary_words(model) * sizeof *values);
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        *slot(self, entry) = (uint32_t)svl_factory_value(nameplate, entry);
    }
}

enum svl_refusal svl_dictionary_preset(struct svl_dictionary *self, struct svl_entry entry,
                                       int64_t raw)
{
    enum svl_refusal refusal = entry.row->access == SVL_ACCESS_RO ? SVL_REFUSED_READ_ONLY
                                                                  : svl_judge_value(entry.row, raw);
    if (refusal == SVL_ACCEPTED) {
        refusal = self->owner.judge(self->owner.context, entry, raw, true);
    }
    if (refusal == SVL_ACCEPTED) {
        *slot(self, entry) = (uint32_t)raw;
    }
    return refusal;
}

void svl_dictionary_start(struct svl_dictionary *self)
{
    const struct svl_model *model = self->model;
    svl_drive_settings_init(&self->drive, &self->nameplate->stage);
    for (unsigned axis = 0; axis < model->axis_count; axis++) {
        svl_axis_settings_init(&self->axis[axis], &self->nameplate->motor[axis]);
        svl_commands_init(&self->commands[axis]);
    }
    for (size_t i = 0; i < model->constant_count; i++) {
        const struct svl_constant *constant = &model->constants[i];
        bind(self, &constant->binding, SVL_TYPE_I32, constant->raw,
             constant->only_axis != 0 ? SVL_BIT(constant->only_axis - 1) : all_axes(self));
    }
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        *slot(self, entry) = (uint32_t)svl_dictionary_lasting_value(self, entry);
        apply(self, entry);
    }
    svl_levels_start(self);
    svl_communication_add_node_id(self);
    self->restart_checksum = restart_checksum(self);
    self->needs_restart = false;
    self->changed_axes = all_axes(self);
    svl_dictionary_commit(self);
}

static uint32_t new_actions(const struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    const bool on_edge = (entry.row->flags & SVL_ON_EDGE) != 0;
    return svl_value_actions(entry.row, raw) &
           ~(on_edge ? svl_value_actions(entry.row, value_of(self, entry)) : 0);
}

static unsigned conditions_met(const struct svl_dictionary *self, unsigned axes)
{
    unsigned met = SVL_WHEN_DISABLED | SVL_WHEN_STOPPED | SVL_WHEN_PREOP;
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        if ((axes & SVL_BIT(axis)) != 0) {
            met &= self->owner.conditions(self->owner.context, axis);
        }
    }
    return met | (self->drive.password == self->model->password ? SVL_WHEN_UNLOCKED : 0);
}

enum svl_refusal svl_dictionary_judge(const struct svl_dictionary *self, struct svl_entry entry,
                                      int64_t raw)
{
    const struct svl_parameter *row = entry.row;
    if (row->access == SVL_ACCESS_RO) {
        return SVL_REFUSED_READ_ONLY;
    }
    const enum svl_refusal refusal = svl_judge_value(row, raw);
    if (refusal != SVL_ACCEPTED) {
        return refusal;
    }
    if (svl_levels_lock(self, entry) && raw != value_of(self, entry)) {
        return SVL_REFUSED_AUTOMATIC;
    }
    const uint32_t actions = new_actions(self, entry, raw);
    const bool restores = (actions & SVL_BIT(SVL_ACTION_RESTORE_USER)) != 0;
    const bool for_maker = (actions & MAKERS_ACTIONS) != 0;
    const unsigned axes = (actions & DRIVES_ACTIONS) != 0 ? all_axes(self) : axes_of(self, entry);
    const unsigned needed =
        row->conditions | (for_maker ? SVL_WHEN_UNLOCKED : 0) | (restores ? SVL_WHEN_DISABLED : 0);
    const unsigned unmet = needed & ~conditions_met(self, axes);
    if ((unmet & SVL_WHEN_UNLOCKED) != 0) {
        return SVL_REFUSED_LOCKED;
    }
    if ((unmet & SVL_WHEN_DISABLED) != 0) {
        return SVL_REFUSED_WHILE_ENABLED;
    }
    if ((unmet & SVL_WHEN_PREOP) != 0) {
        return SVL_REFUSED_WHILE_CYCLIC;
    }
    return unmet != 0 ? SVL_REFUSED_WHILE_MOVING
                      : self->owner.judge(self->owner.context, entry, raw, false);
}

enum svl_refusal svl_dictionary_check(const struct svl_dictionary *self, struct svl_entry entry,
                                      int64_t raw)
{
    const enum svl_refusal refusal = svl_dictionary_judge(self, entry, raw);
    if (refusal != SVL_ACCEPTED) {
        report(self, SVL_EVENT_REFUSED, entry, (int32_t)refusal, (int32_t)raw);
    }
    return refusal;
}

static void set(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    *slot(self, entry) = (uint32_t)raw;
    self->changes++;
    if (entry.row->applies == SVL_APPLIES_NOW) {
        apply(self, entry);
    } else if (entry.row->applies == SVL_APPLIES_AT_STOP) {
        self->awaiting_stop |= queue_of(entry);
    } else if (entry.row->applies == SVL_APPLIES_AT_RESTART) {
        self->needs_restart = restart_checksum(self) != self->restart_checksum;
    }
}

static bool is_stored_on_write(const struct svl_dictionary *self, const struct svl_parameter *row)
{
    const unsigned kind =
        row->index >= FIRST_PROFILE_INDEX ? SVL_STORE_PROFILES : SVL_STORE_VENDORS;
    row = row->original != NULL ? row->original : row;
    return (row->flags & SVL_STORED) != 0 && ((unsigned)self->drive.storing.on_write & kind) != 0;
}

void svl_dictionary_note_unsaved(struct svl_dictionary *self, struct svl_entry entry)
{
    entry.row = entry.row->original != NULL ? entry.row->original : entry.row;
    if (self->unsaved_count < SVL_MAX_UNSAVED) {
        self->unsaved[self->unsaved_count] = entry;
    }
    self->unsaved_count++;
}

void svl_dictionary_put_unstored(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    const struct svl_parameter *row = entry.row;
    if (row->effect == SVL_EFFECT_INERT || row->effect == SVL_EFFECT_MISSING) {
        report(self, SVL_EVENT_WRITE_HAS_NO_USE, entry, 0, 0);
    } else if (!svl_value_has_meaning(row, raw)) {
        report(self, SVL_EVENT_VALUE_HAS_NO_USE, entry, (int32_t)raw, 0);
    } else if (row->applies == SVL_APPLIES_AT_RESTART && raw != value_of(self, entry)) {
        report(self, SVL_EVENT_WAITS_FOR_RESTART, entry, 0, 0);
    } else if (row->applies >= SVL_APPLIES_AT_PREOP && raw != value_of(self, entry)) {
        report(self, SVL_EVENT_WAITS_FOR_PREOP, entry, row->applies == SVL_APPLIES_AT_HOMING, 0);
    }
    self->changes_to_store += (row->flags & SVL_STORED) != 0 && raw != value_of(self, entry);
    const uint32_t actions = new_actions(self, entry, raw);
    set(self, entry, raw);
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        self->actions[axis] |= (axes_of(self, entry) & SVL_BIT(axis)) != 0 ? actions : 0;
    }
}

void svl_dictionary_put(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    /* Asked before and after, so that the parameter which decides it is itself kept either way. */
    const bool was_due = is_stored_on_write(self, entry.row);
    svl_dictionary_put_unstored(self, entry, raw);
    if (was_due || is_stored_on_write(self, entry.row)) {
        svl_dictionary_note_unsaved(self, entry);
    }
}

void svl_dictionary_impose(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    set(self, entry, raw);
    if (entry.row->applies == SVL_APPLIES_AT_STOP) {
        apply(self, entry); /* an axis that rings would never stand */
    }
    if (is_stored_on_write(self, entry.row)) {
        svl_dictionary_note_unsaved(self, entry);
    }
}

void svl_dictionary_command(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    *slot(self, entry) = (uint32_t)raw;
    apply(self, entry);
}

static void apply_those_at_stop(struct svl_dictionary *self)
{
    unsigned stopped = 0;
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        if ((conditions_met(self, SVL_BIT(axis)) & SVL_WHEN_STOPPED) != 0) {
            stopped |= SVL_BIT(axis);
        }
    }
    const unsigned due =
        self->awaiting_stop & (stopped | (stopped == all_axes(self) ? SHARED_ROWS : 0));
    if (due == 0) {
        return;
    }
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        if (entry.row->applies == SVL_APPLIES_AT_STOP && (queue_of(entry) & due) != 0) {
            apply(self, entry);
        }
    }
    self->awaiting_stop &= ~due;
}

void svl_dictionary_commit(struct svl_dictionary *self)
{
    if (self->awaiting_stop != 0) {
        apply_those_at_stop(self);
    }
    svl_levels_follow(self);
    if (self->changed_axes != 0) {
        self->owner.configure(self->owner.context, self->changed_axes);
        self->changed_axes = 0;
    }
    for (unsigned axis = 0; axis < self->model->axis_count; axis++) {
        for (unsigned action = 0; self->actions[axis] != 0; action++) {
            if ((self->actions[axis] & SVL_BIT(action)) != 0) {
                self->actions[axis] &= ~SVL_BIT(action);
                self->owner.act(self->owner.context, axis, (enum svl_action)action);
            }
        }
    }
}

enum svl_refusal svl_dictionary_write(struct svl_dictionary *self, struct svl_entry entry,
                                      int64_t raw)
{
    const enum svl_refusal refusal = svl_dictionary_check(self, entry, raw);
    if (refusal == SVL_ACCEPTED) {
        svl_dictionary_put(self, entry, raw);
        svl_dictionary_commit(self);
    }
    return refusal;
}

static void restore(struct svl_dictionary *self, unsigned axes, bool users, bool makers)
{
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        const bool is_makers = (entry.row->conditions & SVL_WHEN_UNLOCKED) != 0;
        if ((entry.row->flags & SVL_STORED) != 0 && (is_makers ? makers : users) &&
            (axes_of(self, entry) & axes) != 0) {
            const int64_t factory = svl_factory_value(self->nameplate, entry);
            set(self, entry, svl_with_node_id(entry.row, factory, self->node_id));
        }
    }
    svl_levels_accept(self);
    svl_dictionary_commit(self);
}

void svl_dictionary_restore(struct svl_dictionary *self, bool users, bool makers)
{
    restore(self, all_axes(self), users, makers);
}

void svl_dictionary_restore_axis(struct svl_dictionary *self, unsigned axis)
{
    restore(self, SVL_BIT(axis), true, false);
}

void svl_dictionary_finish(struct svl_dictionary *self, unsigned axis, uint32_t actions)
{
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        if ((axes_of(self, entry) & SVL_BIT(axis)) != 0 && (entry.row->flags & SVL_ON_EDGE) == 0 &&
            (svl_value_actions(entry.row, value_of(self, entry)) & actions) != 0) {
            set(self, entry, svl_factory_value(self->nameplate, entry));
        }
    }
    svl_dictionary_commit(self);
}

void svl_dictionary_release(struct svl_dictionary *self, unsigned axis, enum svl_applies moment)
{
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        if (entry.row->applies >= moment && (axes_of(self, entry) & SVL_BIT(axis)) != 0) {
            apply(self, entry);
        }
    }
    svl_dictionary_commit(self);
}

void svl_dictionary_poll(struct svl_dictionary *self)
{
    if (self->awaiting_stop != 0) {
        svl_dictionary_commit(self);
    }
}

int64_t svl_dictionary_lasting_value(const struct svl_dictionary *self, struct svl_entry entry)
{
    /* A request that was under way must not be made again by the next start. */
    const int64_t raw = svl_without_node_id(entry.row, value_of(self, entry), self->node_id);
    return svl_value_actions(entry.row, raw) != 0 ? svl_factory_value(self->nameplate, entry) : raw;
}
