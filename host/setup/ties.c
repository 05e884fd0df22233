#include "host/setup/ties.h"

#include "firmware/base/maths.h"
#include "firmware/dictionary/binding.h"

struct svl_tie svl_tie_find(const struct svl_model *model, enum svl_area area, size_t offset)
{
    for (size_t i = 0; i < model->parameter_count; i++) {
        const struct svl_parameter *row = &model->parameters[i];
        for (size_t j = 0; j < row->binding_count; j++) {
            if (row->bindings[j].area == area && row->bindings[j].offset == offset) {
                return (struct svl_tie){row, &row->bindings[j]};
            }
        }
    }
    return (struct svl_tie){0};
}

int32_t svl_tie_meaning(struct svl_tie tie, int64_t raw)
{
    struct svl_binding alone = *tie.binding;
    alone.offset = 0;
    alone.kind = SVL_KIND_INT;
    int32_t meaning = 0;
    svl_binding_store(&alone, tie.row->type, raw, &meaning);
    return meaning;
}

bool svl_tie_spell(struct svl_tie tie, int32_t meaning, int64_t *raw)
{
    struct svl_binding alone = *tie.binding;
    alone.offset = 0;
    alone.kind = SVL_KIND_INT;
    const uint32_t mask = alone.width == 0 ? UINT32_MAX : (SVL_BIT(alone.width) - 1) << alone.shift;
    const uint32_t field = svl_binding_load(&alone, tie.row->type, &meaning);
    *raw = svl_type_widen(tie.row->type, ((uint32_t)*raw & ~mask) | field);
    return svl_tie_meaning(tie, *raw) == meaning;
}

struct svl_drive_settings svl_factory_drive_settings(const struct svl_model *model)
{
    struct svl_drive_settings settings;
    svl_drive_settings_init(&settings, &(struct svl_stage_data){0});
    for (size_t i = 0; i < model->constant_count; i++) {
        const struct svl_constant *constant = &model->constants[i];
        if (constant->binding.area == SVL_AREA_DRIVE) {
            svl_binding_store(&constant->binding, SVL_TYPE_I32, constant->raw, &settings);
        }
    }
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        const struct svl_parameter *row = entry.row;
        for (size_t i = 0; i < row->binding_count; i++) {
            if (row->bindings[i].area == SVL_AREA_DRIVE) {
                svl_binding_store(&row->bindings[i], row->type,
                                  svl_type_widen(row->type, row->factory), &settings);
            }
        }
    }
    return settings;
}

bool svl_row_has_area(const struct svl_parameter *row, enum svl_area area)
{
    for (size_t i = 0; i < row->binding_count; i++) {
        if (row->bindings[i].area == area) {
            return true;
        }
    }
    return false;
}
