/* The routes that back a drive up, restore it, and compare two sets of values. */
#include "host/http/handlers.h"

#include <string.h>

#include "host/base/base64.h"
#include "host/client/links.h"
#include "host/http/body.h"
#include "host/params/backup.h"
#include "host/params/difference.h"
#include "host/params/restore.h"
#include "host/params/table_json.h"
#include "models/catalogue.h"

static const char *const FATE_NAMES[] = {
    [SVL_FATE_WRITTEN] = "written",
    [SVL_FATE_HELD] = "held",
    [SVL_FATE_FAILED] = "failed",
};

static bool with_arena(const struct svl_call *call,
                       bool (*handle)(const struct svl_call *call, struct svl_arena *arena))
{
    struct svl_arena arena = {0};
    const bool ok = handle(call, &arena);
    svl_arena_free(&arena);
    return ok;
}

static bool answer_backup(const struct svl_call *call, struct svl_arena *arena)
{
    const struct svl_values values = svl_values_of_dictionary(arena, &call->node->drive.dictionary);
    const char *text = svl_backup_write(&values, arena);
    if (text == NULL) {
        return svl_exchange_lacks_memory(call->exchange);
    }
    call->exchange->answer = cJSON_CreateObject();
    cJSON_AddStringToObject(call->exchange->answer, "text", text);
    return true;
}

static const struct svl_model *family_of(const struct svl_model *model)
{
    for (const struct svl_model *const *known = svl_models; *known != NULL; known++) {
        if ((*known)->on_canopen == model) {
            return *known;
        }
    }
    return model;
}

static const char *text_member(const cJSON *object, const char *name)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, name));
}

static bool read_file(const struct svl_call *call, struct svl_arena *arena, const cJSON *file,
                      struct svl_values *values)
{
    struct svl_error *error = &call->exchange->error;
    const char *name = text_member(file, "name");
    const char *base64 = text_member(file, "base64");
    const char *text = text_member(file, "text");
    size_t size = text != NULL ? strlen(text) : 0;
    const void *bytes = text != NULL     ? text
                        : base64 != NULL ? svl_base64_decode(arena, base64, &size)
                                         : NULL;
    if (bytes == NULL) {
        return svl_fail(error, "a file is an object with \"text\", or its bytes in \"base64\"");
    }
    struct svl_backup backup;
    name = svl_arena_format(arena, "%.200s", name != NULL ? name : "the file");
    return svl_backup_parse(&backup, arena, name, bytes, size, error) &&
           svl_backup_values(&backup, arena, family_of(call->node->model), values, error);
}

static void add_remarks(cJSON *answer, struct svl_remarks remarks)
{
    cJSON *list = cJSON_AddArrayToObject(answer, "remarks");
    for (size_t i = 0; i < remarks.count; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateString(remarks.lines[i]));
    }
}

static cJSON *side_json(const struct svl_parameter *row, struct svl_value value)
{
    return value.is_known ? svl_value_json(row, value.raw) : cJSON_CreateNull();
}

static cJSON *add_pair(cJSON *list, const struct svl_model *model, struct svl_difference pair)
{
    const struct svl_parameter *row = pair.entry.row;
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "key", svl_key_name(model, pair.entry).text);
    cJSON_AddStringToObject(item, "name", row->name);
    cJSON_AddStringToObject(item, "unit", row->unit);
    cJSON_AddItemToObject(item, "left", side_json(row, pair.left));
    cJSON_AddItemToObject(item, "right", side_json(row, pair.right));
    cJSON_AddItemToArray(list, item);
    return item;
}

static cJSON *report_json(const struct svl_model *model, const struct svl_restore_report *report)
{
    cJSON *answer = cJSON_CreateObject();
    cJSON *changes = cJSON_AddArrayToObject(answer, "changes");
    for (size_t i = 0; i < report->change_count; i++) {
        const struct svl_restore_change *change = &report->changes[i];
        const struct svl_value wanted = {.raw = change->wanted, .is_known = true};
        cJSON *item = add_pair(changes, model,
                               (struct svl_difference){change->entry, change->before, wanted});
        cJSON_AddStringToObject(item, "fate", FATE_NAMES[change->fate]);
        if (change->cause != NULL) {
            cJSON_AddStringToObject(item, "cause", change->cause);
        } else if (svl_delay_words(change->entry.row) != NULL) {
            cJSON_AddStringToObject(item, "acts", svl_delay_words(change->entry.row));
        }
    }
    cJSON_AddNumberToObject(answer, "unchanged", (double)report->unchanged_count);
    if (report->save_failure != NULL) {
        cJSON_AddStringToObject(answer, "save_failure", report->save_failure);
    }
    add_remarks(answer, report->remarks);
    return answer;
}

static bool answer_restore(const struct svl_call *call, struct svl_arena *arena)
{
    struct svl_exchange *exchange = call->exchange;
    const struct svl_client client = svl_client_of_node(call->node);
    struct svl_meter meter = {0};
    struct svl_restore job = {
        arena, &client, &call->node->nameplate, &meter, {.password = client.model->password}};
    struct svl_values values;
    if (!svl_body_optional_boolean(exchange, "dry_run", &job.options.is_dry_run) ||
        !svl_body_optional_boolean(exchange, "keep_link", &job.options.keeps_link) ||
        !svl_body_optional_boolean(exchange, "allow_motion", &job.options.allows_motion) ||
        !read_file(call, arena, svl_body_member(exchange, "file"), &values)) {
        return svl_exchange_fail(exchange, SVL_HTTP_BAD_REQUEST);
    }
    struct svl_restore_report report;
    const enum svl_restore_end end = svl_restore_run(&job, &values, &report, &exchange->error);
    if (end != SVL_RESTORE_REPORTED) {
        return svl_exchange_fail(exchange, end == SVL_RESTORE_BAD_VALUES ? SVL_HTTP_BAD_REQUEST
                                                                         : SVL_HTTP_CONFLICT);
    }
    exchange->answer = report_json(client.model, &report);
    return true;
}

static bool read_drive(const struct svl_call *call, struct svl_arena *arena, double number,
                       struct svl_values *values)
{
    const struct svl_assembly *assembly = call->clock->assembly;
    struct svl_error *error = &call->exchange->error;
    size_t drive = 0;
    if (!svl_assembly_find_drive(assembly, svl_arena_format(arena, "%g", number), &drive, error)) {
        return false;
    }
    const struct svl_node *node = &assembly->machine.nodes[drive];
    *values = svl_values_of_dictionary(arena, &node->drive.dictionary);
    values->source = svl_arena_format(arena, "drive %zu", drive);
    return node->model == call->node->model ||
           svl_fail(error, "drive %zu has the model %s, not %s", drive, node->model->name,
                    call->node->model->name);
}

static bool read_side(const struct svl_call *call, struct svl_arena *arena, const char *side,
                      struct svl_values *values)
{
    const cJSON *source = svl_body_member(call->exchange, side);
    if (cJSON_IsNumber(source)) {
        return read_drive(call, arena, source->valuedouble, values);
    }
    if (cJSON_IsObject(source)) {
        return read_file(call, arena, source, values);
    }
    if (!cJSON_IsString(source) || strcmp(source->valuestring, "factory") != 0) {
        return svl_fail(&call->exchange->error,
                        "the body needs \"%s\": a drive's number, a file, or \"factory\"", side);
    }
    const struct svl_values own = svl_values_of_dictionary(arena, &call->node->drive.dictionary);
    *values = svl_values_of_factory(arena, &own, &call->node->nameplate);
    return true;
}

static bool answer_comparison(const struct svl_call *call, struct svl_arena *arena)
{
    struct svl_values left;
    struct svl_values right;
    if (!read_side(call, arena, "left", &left) || !read_side(call, arena, "right", &right)) {
        return svl_exchange_fail(call->exchange, SVL_HTTP_BAD_REQUEST);
    }
    const struct svl_differences differences = svl_values_compare(arena, &left, &right, false);
    cJSON *answer = call->exchange->answer = cJSON_CreateObject();
    cJSON *list = cJSON_AddArrayToObject(answer, "differences");
    for (size_t i = 0; i < differences.count; i++) {
        (void)add_pair(list, left.model, differences.list[i]);
    }
    cJSON_AddNumberToObject(answer, "compared", (double)differences.compared_count);
    add_remarks(answer, differences.remarks);
    return true;
}

bool svl_http_get_backup(const struct svl_call *call)
{
    return with_arena(call, answer_backup);
}

bool svl_http_restore(const struct svl_call *call)
{
    return with_arena(call, answer_restore);
}

bool svl_http_compare(const struct svl_call *call)
{
    return with_arena(call, answer_comparison);
}
