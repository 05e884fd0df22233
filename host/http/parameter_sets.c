/* A drive's table, all its values, and the save. */
#include "host/http/handlers.h"

#include <string.h>

#include "firmware/dictionary/binding.h"
#include "host/client/links.h"
#include "host/params/save.h"
#include "host/params/table_json.h"

static const size_t KIND_BYTES[] = {
    [SVL_KIND_FLOAT] = sizeof(float),       [SVL_KIND_INT] = sizeof(int32_t),
    [SVL_KIND_UNSIGNED] = sizeof(uint32_t), [SVL_KIND_BOOL] = sizeof(bool),
    [SVL_KIND_LONG] = sizeof(int64_t),      [SVL_KIND_LONG_HIGH] = sizeof(int64_t),
};

bool svl_http_get_table(const struct svl_call *call)
{
    cJSON *answer = call->exchange->answer = cJSON_CreateObject();
    cJSON_AddStringToObject(answer, "model", call->node->model->name);
    cJSON_AddItemToObject(answer, "rows", svl_table_json(call->node));
    return true;
}

/* NULL for an area that holds no values. */
static const uint8_t *area_of(const struct svl_dictionary *dictionary, enum svl_area area,
                              unsigned axis)
{
    switch (area) {
    case SVL_AREA_AXIS:
        return (const uint8_t *)&dictionary->axis[axis];
    case SVL_AREA_DRIVE:
        return (const uint8_t *)&dictionary->drive;
    case SVL_AREA_COMMAND:
        return (const uint8_t *)&dictionary->commands[axis];
    default:
        return NULL;
    }
}

/* Whether the value would make something else of a setting than what is in force. */
static bool is_waiting(const struct svl_dictionary *dictionary, struct svl_entry entry, int64_t raw)
{
    const struct svl_parameter *row = entry.row;
    if (row->applies == SVL_APPLIES_NOW ||
        (row->applies == SVL_APPLIES_AT_STOP && dictionary->awaiting_stop == 0) ||
        (row->applies == SVL_APPLIES_AT_RESTART && !dictionary->needs_restart)) {
        return false;
    }
    for (size_t i = 0; i < row->binding_count; i++) {
        struct svl_binding alone = row->bindings[i];
        const uint8_t *area = area_of(dictionary, alone.area, entry.axis);
        int64_t member = 0;
        alone.offset = 0;
        svl_binding_store(&alone, row->type, raw, &member);
        if (area != NULL &&
            memcmp(&member, area + row->bindings[i].offset, KIND_BYTES[alone.kind]) != 0) {
            return true;
        }
    }
    return false;
}

bool svl_http_get_parameters(const struct svl_call *call)
{
    const struct svl_drive *drive = &call->node->drive;
    cJSON *answer = call->exchange->answer = cJSON_CreateObject();
    cJSON *values = cJSON_AddObjectToObject(answer, "values");
    cJSON *waiting = cJSON_AddArrayToObject(answer, "waiting");
    for (struct svl_entry entry = {0}; svl_next_entry(drive->model, &entry);) {
        const struct svl_key_text key = svl_key_name(drive->model, entry);
        const int64_t raw = svl_node_read(call->node, entry);
        if (entry.row->access != SVL_ACCESS_WO) {
            cJSON_AddItemToObject(values, key.text,
                                  entry.row->type == SVL_TYPE_STR
                                      ? svl_text_json(call->node, entry.row)
                                      : svl_value_json(entry.row, raw));
        }
        if (is_waiting(&drive->dictionary, entry, raw)) {
            cJSON_AddItemToArray(waiting, cJSON_CreateString(key.text));
        }
    }
    return true;
}

bool svl_http_save(const struct svl_call *call)
{
    const struct svl_client client = svl_client_of_node(call->node);
    return svl_params_save(&client, &(struct svl_meter){0}, &call->exchange->error)
               ? svl_http_confirm(call)
               : svl_exchange_fail(call->exchange, SVL_HTTP_CONFLICT);
}
