#include "host/params/table_json.h"

#include <math.h>
#include <stdio.h>

#include "firmware/dictionary/rules.h"
#include "host/describe/data_types.h"
#include "host/params/groups.h"
#include "host/params/values.h"
#include "host/setup/ties.h"

static const char *const APPLIES_NAMES[] = {
    [SVL_APPLIES_NOW] = "now",
    [SVL_APPLIES_AT_STOP] = "stop",
    [SVL_APPLIES_AT_RESTART] = "restart",
    [SVL_APPLIES_AT_PREOP] = "preop",
    [SVL_APPLIES_AT_HOMING] = "homing",
};
/* Bit by bit of enum svl_condition. */
static const char *const CONDITION_NAMES[] = {"disabled", "stopped", "unlocked", "preop"};
static const char *const ACCESS_NAMES[] = {
    [SVL_ACCESS_RO] = "ro",
    [SVL_ACCESS_RW] = "rw",
    [SVL_ACCESS_WO] = "wo",
};
static const char *const EFFECT_NAMES[] = {
    [SVL_EFFECT_ACTS] = "acts",
    [SVL_EFFECT_MONITOR] = "monitor",
    [SVL_EFFECT_INERT] = "inert",
    [SVL_EFFECT_MISSING] = "missing",
};

static cJSON *text_cell(const char *text)
{
    return text != NULL && text[0] != '\0' ? cJSON_CreateString(text) : cJSON_CreateNull();
}

static cJSON *address_cell(bool present, uint16_t address)
{
    char text[sizeof "0xFFFF"];
    (void)snprintf(text, sizeof text, "0x%04X", address);
    return text_cell(present ? text : NULL);
}

cJSON *svl_value_json(const struct svl_parameter *row, int64_t raw)
{
    return isfinite(svl_key_number(row, raw)) ? cJSON_CreateRaw(svl_key_format(row, raw).text)
                                              : cJSON_CreateNull();
}

cJSON *svl_text_json(const struct svl_node *node, const struct svl_parameter *row)
{
    return cJSON_CreateString(
        svl_key_octets(row, svl_octets_read(&node->drive.dictionary, row)).text);
}

static cJSON *number_cell(const struct svl_parameter *row, int64_t raw)
{
    return row->type == SVL_TYPE_STR ? cJSON_CreateNull() : svl_value_json(row, raw);
}

cJSON *svl_row_json(const struct svl_node *node, const struct svl_parameter *row)
{
    const bool has_object = (row->flags & SVL_HAS_OBJECT) != 0;
    const int64_t factory = svl_factory_value(&node->nameplate, (struct svl_entry){row, 0});
    cJSON *line = cJSON_CreateObject();
    cJSON_AddItemToObject(line, "key", text_cell(row->key));
    cJSON_AddItemToObject(line, "index", address_cell(has_object, row->index));
    cJSON_AddItemToObject(line, "sub",
                          has_object ? cJSON_CreateNumber(row->sub) : cJSON_CreateNull());
    cJSON_AddItemToObject(line, "modbus",
                          address_cell((row->flags & SVL_HAS_REGISTER) != 0, row->modbus));
    cJSON_AddItemToObject(line, "type", text_cell(svl_data_type_of(row)->name));
    cJSON_AddItemToObject(line, "min", number_cell(row, svl_type_widen(row->type, row->minimum)));
    cJSON_AddItemToObject(line, "max", number_cell(row, svl_type_widen(row->type, row->maximum)));
    cJSON_AddItemToObject(line, "default",
                          row->type == SVL_TYPE_STR ? text_cell(row->note)
                                                    : number_cell(row, factory));
    cJSON_AddItemToObject(line, "unit", text_cell(row->unit));
    cJSON_AddItemToObject(line, "access", text_cell(ACCESS_NAMES[row->access]));
    cJSON_AddItemToObject(line, "effect", text_cell(EFFECT_NAMES[row->effect]));
    cJSON_AddItemToObject(line, "name", text_cell(row->name));
    return line;
}

static cJSON *choices_json(const struct svl_parameter *row, const struct svl_binding *binding)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; binding->choices != NULL && i < binding->choices->count; i++) {
        const struct svl_choice *choice = &binding->choices->list[i];
        const int64_t value =
            binding->width == 0 ? svl_type_widen(row->type, (uint32_t)choice->raw) : choice->raw;
        cJSON *item = cJSON_CreateObject();
        cJSON_AddNumberToObject(item, "value", (double)value);
        cJSON_AddStringToObject(item, "name", choice->name);
        cJSON_AddItemToArray(list, item);
    }
    return list;
}

static bool has_names(const struct svl_binding *binding)
{
    return binding->choices != NULL || binding->width != 0;
}

/* Bits that go to several settings are one field to the user, and the first of those names it. */
static bool repeats_a_field(const struct svl_parameter *row, const struct svl_binding *binding)
{
    for (const struct svl_binding *earlier = row->bindings; earlier < binding; earlier++) {
        if (has_names(earlier) && earlier->shift == binding->shift &&
            earlier->width == binding->width) {
            return true;
        }
    }
    return false;
}

/* Only what has names: the whole value's choices, and runs of bits. */
static cJSON *fields_json(const struct svl_parameter *row)
{
    cJSON *fields = cJSON_CreateArray();
    for (size_t i = 0; i < row->binding_count; i++) {
        const struct svl_binding *binding = &row->bindings[i];
        if (has_names(binding) && !repeats_a_field(row, binding)) {
            cJSON *field = cJSON_CreateObject();
            cJSON_AddItemToObject(field, "name", text_cell(binding->name));
            cJSON_AddNumberToObject(field, "shift", binding->shift);
            cJSON_AddNumberToObject(field, "width", binding->width);
            cJSON_AddBoolToObject(field, "open",
                                  binding->choices == NULL || binding->choices->open);
            cJSON_AddItemToObject(field, "choices", choices_json(row, binding));
            cJSON_AddItemToArray(fields, field);
        }
    }
    return fields;
}

static cJSON *conditions_json(const struct svl_parameter *row)
{
    cJSON *list = cJSON_CreateArray();
    for (size_t bit = 0; bit < sizeof CONDITION_NAMES / sizeof *CONDITION_NAMES; bit++) {
        if ((row->conditions >> bit & 1) != 0) {
            cJSON_AddItemToArray(list, cJSON_CreateString(CONDITION_NAMES[bit]));
        }
    }
    return list;
}

static cJSON *factory_json(const struct svl_values *factory, const struct svl_parameter *row)
{
    cJSON *list = cJSON_CreateArray();
    for (uint8_t axis = 0; axis < (uint8_t)svl_row_copies(factory->model, row); axis++) {
        const struct svl_value *value = svl_values_at(factory, (struct svl_entry){row, axis});
        if (value->is_known) {
            cJSON_AddItemToArray(list, svl_value_json(row, value->raw));
        }
    }
    return list;
}

cJSON *svl_table_json(const struct svl_node *node)
{
    const struct svl_model *model = node->model;
    struct svl_arena arena = {0};
    const char **groups = svl_groups_of_rows(&arena, model);
    const struct svl_values present = svl_values_of_dictionary(&arena, &node->drive.dictionary);
    const struct svl_values factory = svl_values_of_factory(&arena, &present, &node->nameplate);
    cJSON *rows = cJSON_CreateArray();
    for (size_t i = 0; i < model->parameter_count; i++) {
        const struct svl_parameter *row = &model->parameters[i];
        if (svl_row_is_heading(model, row)) {
            continue;
        }
        cJSON *line = svl_row_json(node, row);
        cJSON_AddStringToObject(line, "group", groups[i]);
        cJSON_AddItemToObject(line, "note", text_cell(row->type != SVL_TYPE_STR ? row->note : ""));
        cJSON_AddStringToObject(line, "applies", APPLIES_NAMES[row->applies]);
        cJSON_AddItemToObject(line, "when", conditions_json(row));
        cJSON_AddBoolToObject(line, "per_axis", svl_row_copies(model, row) > 1);
        cJSON_AddBoolToObject(line, "command", svl_row_has_area(row, SVL_AREA_ACTION));
        cJSON_AddItemToObject(line, "factory", factory_json(&factory, row));
        cJSON_AddItemToObject(line, "fields", fields_json(row));
        cJSON_AddItemToArray(rows, line);
    }
    svl_arena_free(&arena);
    return rows;
}
