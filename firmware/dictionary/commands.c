#include "firmware/dictionary/commands.h"

#include <string.h>

#include "firmware/dictionary/rules.h"

void svl_commands_hold(struct svl_dictionary *self)
{
    unsigned copying = SVL_HOLD_COPYING;
    atomic_store(&self->hold, copying);
    memcpy(self->held_commands, self->commands, self->model->axis_count * sizeof *self->commands);
    /* If a tick has brought commands meanwhile, the copy is torn, and goes unused. */
    atomic_compare_exchange_strong(&self->hold, &copying, SVL_HOLD_STANDS);
}

void svl_commands_release(struct svl_dictionary *self)
{
    atomic_store(&self->hold, SVL_HOLD_NONE);
}

bool svl_command_is_plain(const struct svl_model *model, const struct svl_parameter *row)
{
    const struct svl_binding *binding = row->bindings;
    const bool is_of_one_axis = (row->flags & SVL_PER_AXIS) != 0 || model->axis_count == 1;
    return svl_row_is_command(row) && row->binding_count == 1 && row->type < SVL_TYPE_F32 &&
           row->effect == SVL_EFFECT_ACTS && row->original == NULL &&
           svl_row_factory_means(row) == NULL && is_of_one_axis && row->only_axis == 0 &&
           (row->flags & SVL_MIRRORED) == 0 && binding->width == 0 &&
           (binding->kind == SVL_KIND_FLOAT ||
            (binding->kind == SVL_KIND_INT && binding->scale == 1.0f));
}

static bool translate(const struct svl_choices *choices, int32_t *value)
{
    for (const struct svl_choice *choice = choices->list; choice < choices->list + choices->count;
         choice++) {
        if (choice->raw == *value) {
            *value = choice->core;
            return true;
        }
    }
    return false;
}

bool svl_commands_take(struct svl_dictionary *self, const struct svl_entry *entry, uint32_t bits)
{
    const struct svl_parameter *row = entry->row;
    const int axis = SVL_MAX_AXES == 1 ? 0 : entry->axis;
    const struct svl_binding *binding = row->bindings;
    static const uint8_t SPARE_BITS[] = {[SVL_TYPE_U8] = 24,
                                         [SVL_TYPE_I8] = 24,
                                         [SVL_TYPE_U16] = 16,
                                         [SVL_TYPE_I16] = 16,
                                         [SVL_TYPE_I32] = 0};
    const unsigned spare_bits = SPARE_BITS[row->type];
    /* Measured from the minimum, and in the type's width, a range is the same with any sign. */
    if ((bits - row->minimum) << spare_bits > (row->maximum - row->minimum) << spare_bits) {
        return false;
    }
    const int32_t raw = spare_bits == 0 ? (int32_t)bits : (int32_t)svl_type_widen(row->type, bits);
    int32_t value = raw;
    if (binding->choices != NULL && !translate(binding->choices, &value)) {
        return false;
    }
    self->values[axis * self->model->parameter_count + svl_row_number(self->model, row)] =
        (uint32_t)raw;
    void *member = (uint8_t *)&self->commands[axis] + binding->offset;
    if (binding->kind == SVL_KIND_INT) {
        *(int32_t *)member = value;
    } else {
        const bool is_unsigned = row->type == SVL_TYPE_U32 && binding->choices == NULL;
        *(float *)member = binding->scale * (is_unsigned ? (float)(uint32_t)value : (float)value);
    }
    return true;
}
