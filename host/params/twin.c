#include "host/params/twin.h"

#include "firmware/base/maths.h"
#include "firmware/dictionary/rules.h"

/* A start takes only values that its table allows, though a real drive may hold others. */
static void show_values(struct svl_twin *self, const struct svl_values *values, bool any)
{
    for (struct svl_entry entry = {0}; svl_next_entry(values->model, &entry);) {
        const struct svl_value *value = svl_values_at(values, entry);
        if (value->is_known && (any || svl_judge_value(entry.row, value->raw) == SVL_ACCEPTED)) {
            svl_dictionary_show(&self->drive.dictionary, entry, value->raw);
        }
    }
}

struct svl_twin *svl_twin_create(struct svl_arena *arena, const struct svl_values *values,
                                 const struct svl_nameplate *nameplate)
{
    const struct svl_model *model = values->model;
    const size_t bank_bytes = svl_drive_bank_bytes(model);
    struct svl_twin *self = svl_arena_array(arena, 1, sizeof *self);
    svl_flash_init(&self->flash, svl_arena_array(arena, SVL_STORAGE_BANKS, bank_bytes), bank_bytes);
    svl_drive_init(
        &self->drive, model, nameplate,
        svl_drive_room_within(model, svl_arena_array(arena, 1, svl_drive_room_bytes(model))),
        &self->flash.storage);
    show_values(self, values, false);
    svl_twin_restart(self);
    show_values(self, values, true);
    return self;
}

int64_t svl_twin_read(const struct svl_twin *self, struct svl_entry entry)
{
    return svl_dictionary_read(&self->drive.dictionary, entry);
}

enum svl_refusal svl_twin_judge(const struct svl_twin *self, struct svl_entry entry, int64_t raw)
{
    const enum svl_refusal refusal = svl_dictionary_judge(&self->drive.dictionary, entry, raw);
    const bool depends_on_state = refusal == SVL_REFUSED_WHILE_ENABLED ||
                                  refusal == SVL_REFUSED_WHILE_MOVING ||
                                  refusal == SVL_REFUSED_WHILE_CYCLIC;
    return depends_on_state || refusal == SVL_REFUSED_LOCKED ? SVL_ACCEPTED : refusal;
}

void svl_twin_write(struct svl_twin *self, struct svl_entry entry, int64_t raw)
{
    svl_dictionary_put_unstored(&self->drive.dictionary, entry, raw);
    svl_dictionary_commit(&self->drive.dictionary);
}

static unsigned enabled_with(struct svl_twin *self, uint32_t inputs)
{
    const struct svl_dictionary_owner *owner = &self->drive.dictionary.owner;
    unsigned axes = 0;
    self->drive.debouncer.levels = inputs;
    for (unsigned axis = 0; axis < self->drive.model->axis_count; axis++) {
        const bool is_off = (owner->conditions(owner->context, axis) & SVL_WHEN_DISABLED) != 0;
        axes |= is_off ? 0 : SVL_BIT(axis);
    }
    return axes;
}

unsigned svl_twin_enabled_axes(struct svl_twin *self)
{
    const uint32_t every_input = SVL_BIT(self->drive.model->input_count) - 1;
    return self->knows_inputs
               ? enabled_with(self, self->inputs)
               : enabled_with(self, 0) | enabled_with(self, every_input) << SVL_MAX_AXES;
}

void svl_twin_restart(struct svl_twin *self)
{
    svl_drive_start(&self->drive);
}
