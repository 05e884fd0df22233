/*
 * The `effect` of every row of every model is true: a row that acts brings its value to the
 * settings that the ticks read, at the moment that the table names, and no other row has a setting,
 * but to take its default from the nameplate.
 */
#include <inttypes.h>

#include "firmware/dictionary/communication.h"
#include "firmware/dictionary/rules.h"
#include "models/catalogue.h"
#include "tests/sim/watch.h"

enum {
    MAX_CANDIDATES = 600
};

struct trial {
    struct svl_node *node; /* with its memory after it */
    void *fresh;
    size_t bytes;
    struct svl_entry entry;
    const struct svl_binding *binding;
    unsigned failures;
};

static uint32_t actions_heard;

static void hear_action(void *context, unsigned axis, enum svl_action action)
{
    (void)context;
    (void)axis;
    actions_heard |= SVL_BIT(action);
}

static void complain(struct trial *self, int64_t raw, const char *what)
{
    print_error("%s %s@%u = %" PRId64 ": %s\n", self->node->model->name, self->entry.row->key,
                self->entry.axis, raw, what);
    self->failures++;
}

static int64_t field_of(const struct svl_binding *binding, int64_t raw)
{
    return binding->width == 0 ? raw : (raw >> binding->shift) & ((1 << binding->width) - 1);
}

/* What docs/tables.md says that the raw value means, worked out apart from the firmware. */
static double meaning(const struct trial *self, int64_t raw)
{
    const struct svl_binding *binding = self->binding;
    double value = self->entry.row->type == SVL_TYPE_F32 ? svl_float_from_bits((uint32_t)raw)
                                                         : (double)field_of(binding, raw);
    if (binding->choices != NULL) {
        value = binding->choices->otherwise;
        for (size_t i = 0; i < binding->choices->count; i++) {
            if (binding->choices->list[i].raw == (int32_t)field_of(binding, raw)) {
                value = binding->choices->list[i].core;
            }
        }
    }
    value *= binding->scale;
    return binding->kind == SVL_KIND_FLOAT  ? value
           : binding->kind == SVL_KIND_BOOL ? value != 0
                                            : round(value);
}

static double member_in(const struct svl_binding *binding, const void *area)
{
    const void *member = (const uint8_t *)area + binding->offset;
    switch (binding->kind) {
    case SVL_KIND_FLOAT:
        return *(const float *)member;
    case SVL_KIND_BOOL:
        return *(const bool *)member;
    case SVL_KIND_INT:
        return *(const int32_t *)member;
    case SVL_KIND_UNSIGNED:
        return *(const uint32_t *)member;
    default:
        return (double)*(const int64_t *)member;
    }
}

static double member_in_force(const struct trial *self, unsigned axis)
{
    const struct svl_drive *drive = &self->node->drive;
    /* Hooks finish a draft, and the encoder's counts are only compared with the fitted ones. */
    const bool ends_in_draft =
        drive->model->hooks != NULL ||
        self->binding->offset == offsetof(struct svl_axis_settings, motor.counts_per_turn);
    switch (self->binding->area) {
    case SVL_AREA_DRIVE:
        return member_in(self->binding, drive->settings);
    case SVL_AREA_COMMAND:
        return member_in(self->binding, &drive->dictionary.commands[axis]);
    default:
        return member_in(self->binding, ends_in_draft
                                            ? &drive->dictionary.axis[axis]
                                            : &drive->channels[axis].axis.config->settings);
    }
}

static bool means(const struct trial *self, double member, int64_t raw)
{
    const double expected = meaning(self, raw);
    const bool wraps = self->binding->kind == SVL_KIND_INT && expected > INT32_MAX;
    const bool is_exact = self->binding->kind != SVL_KIND_FLOAT && self->binding->scale == 1.0f;
    return fabs(member + (wraps ? 0x1p32 : 0) - expected) <= (is_exact ? 0 : 1e-6 * fabs(expected));
}

/* The row's factory value, with other values in the binding's bits. */
static size_t list_candidates(const struct trial *self, int64_t candidates[MAX_CANDIDATES])
{
    const struct svl_parameter *row = self->entry.row;
    const struct svl_binding *binding = self->binding;
    const int64_t factory = svl_node_read(self->node, self->entry);
    size_t count = 0;
    uint64_t seed = 1;
    for (size_t i = 0; binding->choices != NULL && i < binding->choices->count; i++) {
        candidates[count++] = svl_type_widen(row->type, (uint32_t)binding->choices->list[i].raw);
    }
    if (row->type != SVL_TYPE_F32) {
        candidates[count++] = field_of(binding, factory) + 1;
        candidates[count++] = field_of(binding, factory) - 1;
    }
    for (int which = 2; which >= 0; which--) {
        candidates[count++] = pick_value(&seed, row, which);
    }
    const int64_t mask = (((int64_t)1 << binding->width) - 1) << binding->shift;
    for (size_t i = 0; binding->width > 0 && i < count; i++) {
        candidates[i] =
            (factory & ~mask) | ((int64_t)((uint64_t)candidates[i] << binding->shift) & mask);
    }
    return count;
}

static bool write_as_allowed(struct trial *self, int64_t raw)
{
    struct svl_dictionary *dictionary = &self->node->drive.dictionary;
    dictionary->drive.password = dictionary->model->password;
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        dictionary->axis[axis].gain.level_locks = false;
    }
    dictionary->changed_axes = 1;
    svl_dictionary_commit(dictionary);
    dictionary->owner.act = hear_action;
    actions_heard = 0;
    const enum svl_refusal refusal = svl_dictionary_write(dictionary, self->entry, raw);
    const bool is_locked =
        refusal == SVL_REFUSED_WHILE_VALID ||
        (refusal == SVL_REFUSED_READ_ONLY && self->entry.row->access != SVL_ACCESS_RO);
    if (is_locked) {
        /* Another row would have to be written first, so it is stored with the value instead. */
        svl_dictionary_preset(dictionary, self->entry, raw);
        svl_drive_start(&self->node->drive);
    }
    return refusal == SVL_ACCEPTED || is_locked;
}

static void await_moment(struct trial *self)
{
    const enum svl_applies applies = self->entry.row->applies;
    if (applies == SVL_APPLIES_AT_RESTART) {
        svl_drive_start(&self->node->drive);
    } else if (applies > SVL_APPLIES_AT_RESTART) {
        svl_dictionary_release(&self->node->drive.dictionary, self->entry.axis, applies);
    }
}

/* False if the value changes nothing that could be seen, or is not taken. */
static bool try_setting(struct trial *self, int64_t raw)
{
    const struct svl_parameter *row = self->entry.row;
    const unsigned axis = row->only_axis != 0 ? row->only_axis - 1u : self->entry.axis;
    const double before = member_in_force(self, axis);
    const double first_before = member_in_force(self, 0);
    if (means(self, before, raw) || !write_as_allowed(self, raw)) {
        return false;
    }
    if (row->applies >= SVL_APPLIES_AT_RESTART && member_in_force(self, axis) != before) {
        complain(self, raw, "it acts before its time");
    }
    await_moment(self);
    if (!means(self, member_in_force(self, axis), raw)) {
        complain(self, raw, "it does not reach its setting");
    }
    if (axis != 0 && self->binding->area != SVL_AREA_DRIVE &&
        member_in_force(self, 0) != first_before) {
        complain(self, raw, "it reaches another axis");
    }
    if ((row->flags & SVL_STORED) != 0 && svl_value_actions(row, raw) == 0) {
        svl_drive_start(&self->node->drive);
        if (!means(self, member_in_force(self, axis), raw)) {
            complain(self, raw, "at the next start, something else takes its place");
        }
    }
    return true;
}

static bool try_action(struct trial *self, int64_t raw)
{
    const int32_t action = (int32_t)meaning(self, raw);
    if (action == SVL_ACTION_NONE || !write_as_allowed(self, raw)) {
        return false;
    }
    if ((actions_heard & SVL_BIT(action)) == 0) {
        complain(self, raw, "it does not set off its action");
    }
    return true;
}

/* Each choice of an action is tried, and of a setting the first value that is news to it. */
static bool try_binding(struct trial *self)
{
    const bool is_action = self->binding->area == SVL_AREA_ACTION;
    int64_t candidates[MAX_CANDIDATES];
    memcpy(self->node, self->fresh, self->bytes);
    const size_t count = list_candidates(self, candidates);
    bool tried = false;
    for (size_t i = 0; i < count && (is_action || !tried); i++) {
        memcpy(self->node, self->fresh, self->bytes);
        tried |= is_action ? try_action(self, candidates[i]) : try_setting(self, candidates[i]);
    }
    return tried;
}

/* Such as a PDO's mapping, which has no setting: tests/firmware/bus has its behaviour. */
static bool is_read_by_a_bus(const struct svl_parameter *row)
{
    return row->binding_count == 0 && svl_row_is_communication(row);
}

static unsigned try_entry(struct trial *self)
{
    const struct svl_parameter *row = self->entry.row;
    const struct svl_parameter *original = row->original != NULL ? row->original : row;
    unsigned tried = 0;
    for (size_t i = 0; i < row->binding_count; i++) {
        self->binding = &row->bindings[i];
        if (self->binding->area == SVL_AREA_SIGNAL) {
            continue;
        }
        if (row->effect == SVL_EFFECT_ACTS) {
            tried += try_binding(self);
        } else if (row->access != SVL_ACCESS_RO && (row->flags & SVL_FITTED) == 0) {
            complain(self, 0, "it has a setting, and is not labelled `acts`");
        }
    }
    if (row->effect == SVL_EFFECT_ACTS && tried == 0 && !is_read_by_a_bus(original)) {
        complain(self, 0, "it is labelled `acts`, and no value changes a setting");
    }
    if (row->effect == SVL_EFFECT_MISSING) {
        complain(self, 0, "it is labelled `missing`");
    }
    return tried;
}

static unsigned failures_of(const struct svl_model *model)
{
    struct trial self = {.node = open_node(model, NULL, 1),
                         .bytes = sizeof(struct svl_node) + svl_node_memory_bytes(model)};
    svl_node_power_on(self.node);
    self.fresh = memcpy(test_malloc(self.bytes), self.node, self.bytes);
    unsigned tried = 0;
    while (svl_next_entry(model, &self.entry)) {
        /* The axes are alike, so the last one stands for all. */
        if (self.entry.axis + 1u == svl_row_copies(model, self.entry.row)) {
            tried += try_entry(&self);
        }
    }
    print_message("%s: %u ties of a parameter to a setting\n", model->name, tried);
    assert_true(tried > 0);
    test_free(self.fresh);
    test_free(self.node);
    return self.failures;
}

static void each_label_of_each_model_is_true(void **state)
{
    (void)state;
    unsigned failures = 0;
    for (size_t i = 0; svl_models[i] != NULL; i++) {
        if (svl_models[i]->based_on == NULL) {
            failures += failures_of(svl_models[i]);
            failures += svl_models[i]->on_canopen ? failures_of(svl_models[i]->on_canopen) : 0;
        }
    }
    assert_int_equal(failures, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(each_label_of_each_model_is_true)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
