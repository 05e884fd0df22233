#include "firmware/dictionary/rules.h"

#include "firmware/base/maths.h"
#include "firmware/dictionary/binding.h"

static enum svl_refusal judge_range(const struct svl_parameter *row, int64_t raw)
{
    if (row->type == SVL_TYPE_F32) {
        const float value = svl_float_from_bits((uint32_t)raw);
        if (value < svl_float_from_bits(row->minimum)) {
            return SVL_REFUSED_TOO_LOW;
        }
        /* Put this way round, a NaN is refused too. */
        return value <= svl_float_from_bits(row->maximum) ? SVL_ACCEPTED : SVL_REFUSED_TOO_HIGH;
    }
    if (raw < svl_type_widen(row->type, row->minimum)) {
        return SVL_REFUSED_TOO_LOW;
    }
    return raw > svl_type_widen(row->type, row->maximum) ? SVL_REFUSED_TOO_HIGH : SVL_ACCEPTED;
}

static int64_t fitted_value(const struct svl_nameplate *nameplate, struct svl_entry entry)
{
    union {
        struct svl_axis_settings axis;
        struct svl_drive_settings drive;
    } settings;
    const struct svl_parameter *row = entry.row;
    if (row->bindings->area == SVL_AREA_DRIVE) {
        svl_drive_settings_init(&settings.drive, &nameplate->stage);
    } else {
        svl_axis_settings_init(&settings.axis, &nameplate->motor[entry.axis]);
    }
    const int64_t raw =
        svl_type_widen(row->type, svl_binding_load(row->bindings, row->type, &settings));
    switch (judge_range(row, raw)) {
    case SVL_REFUSED_TOO_LOW:
        return svl_type_widen(row->type, row->minimum);
    case SVL_REFUSED_TOO_HIGH:
        return svl_type_widen(row->type, row->maximum);
    default:
        return raw;
    }
}

int64_t svl_factory_value(const struct svl_nameplate *nameplate, struct svl_entry entry)
{
    if ((entry.row->flags & SVL_FITTED) != 0) {
        return fitted_value(nameplate, entry);
    }
    return svl_type_widen(entry.row->type, entry.row->factory);
}

static bool is_unlisted(const struct svl_binding *binding, int64_t raw)
{
    return binding->choices != NULL && svl_binding_choice(binding, raw) == NULL;
}

enum svl_refusal svl_judge_value(const struct svl_parameter *row, int64_t raw)
{
    const enum svl_refusal range = judge_range(row, raw);
    if (range != SVL_ACCEPTED) {
        return range;
    }
    for (size_t i = 0; i < row->binding_count; i++) {
        if (is_unlisted(&row->bindings[i], raw) && !row->bindings[i].choices->open) {
            return SVL_REFUSED_NOT_A_CHOICE;
        }
    }
    return SVL_ACCEPTED;
}

bool svl_value_has_meaning(const struct svl_parameter *row, int64_t raw)
{
    for (size_t i = 0; i < row->binding_count; i++) {
        if (is_unlisted(&row->bindings[i], raw) && !row->bindings[i].choices->quiet) {
            return false;
        }
    }
    return true;
}

uint32_t svl_value_actions(const struct svl_parameter *row, int64_t raw)
{
    uint32_t actions = 0;
    for (size_t i = 0; i < row->binding_count; i++) {
        if (row->bindings[i].area == SVL_AREA_ACTION) {
            actions |= SVL_BIT(svl_binding_meaning(&row->bindings[i], raw));
        }
    }
    return actions & ~SVL_BIT(SVL_ACTION_NONE);
}

bool svl_row_is_command(const struct svl_parameter *row)
{
    for (size_t i = 0; i < row->binding_count; i++) {
        if (row->bindings[i].area != SVL_AREA_COMMAND) {
            return false;
        }
    }
    return row->access != SVL_ACCESS_RO && row->conditions == 0 && row->applies == SVL_APPLIES_NOW;
}
