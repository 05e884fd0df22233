#include "firmware/dictionary/adoption.h"

#include "firmware/base/maths.h"
#include "firmware/dictionary/binding.h"

static int64_t nearest_choice(const struct svl_choices *choices, float core)
{
    const struct svl_choice *nearest = choices->list;
    for (size_t i = 1; i < choices->count; i++) {
        if (fabsf((float)choices->list[i].core - core) < fabsf((float)nearest->core - core)) {
            nearest = &choices->list[i];
        }
    }
    return nearest->raw;
}

static int64_t nearest_raw(const struct svl_parameter *row, const struct svl_binding *binding,
                           int64_t before, float value)
{
    const float scaled = value / binding->scale;
    if (row->type == SVL_TYPE_F32) {
        return svl_float_to_bits(svl_clamp(scaled, svl_float_from_bits(row->minimum),
                                           svl_float_from_bits(row->maximum)));
    }
    const int64_t whole =
        binding->choices != NULL ? nearest_choice(binding->choices, scaled) : svl_round(scaled);
    if (binding->width != 0) {
        const uint32_t mask = SVL_BIT(binding->width) - 1;
        const uint32_t field = whole < 0 ? 0 : whole > mask ? mask : (uint32_t)whole;
        return svl_type_widen(row->type, ((uint32_t)before & ~(mask << binding->shift)) |
                                             field << binding->shift);
    }
    const int64_t least = svl_type_widen(row->type, row->minimum);
    const int64_t most = svl_type_widen(row->type, row->maximum);
    return whole < least ? least : whole > most ? most : whole;
}

struct svl_entry svl_dictionary_adopt(struct svl_dictionary *self, unsigned axis, size_t offset,
                                      float value)
{
    const struct svl_model *model = self->model;
    for (const struct svl_parameter *row = model->parameters;
         row < model->parameters + model->parameter_count; row++) {
        for (size_t i = 0; i < row->binding_count; i++) {
            const struct svl_binding *binding = &row->bindings[i];
            if (binding->area == SVL_AREA_AXIS && binding->offset == offset) {
                const struct svl_entry entry = {
                    row, axis < svl_row_copies(model, row) ? (uint8_t)axis : 0};
                svl_dictionary_impose(
                    self, entry,
                    nearest_raw(row, binding, svl_dictionary_read(self, entry), value));
                return entry;
            }
        }
    }
    return (struct svl_entry){0};
}
