/* The routes that read and write a parameter, under the drive's own rules. */
#include "host/http/handlers.h"

#include <stdlib.h>

#include "host/http/body.h"
#include "host/params/table_json.h"
#include "host/setup/keys.h"
#include "host/words/words.h"

static bool find_entry(const struct svl_call *call, struct svl_entry *entry)
{
    return svl_key_find(call->node->model, call->name, entry, &call->exchange->error) ||
           svl_exchange_fail(call->exchange, SVL_HTTP_NOT_FOUND);
}

static bool answer_value(const struct svl_call *call, const struct svl_parameter *row, int64_t raw)
{
    cJSON *json = call->exchange->answer = cJSON_CreateObject();
    if (row->type == SVL_TYPE_STR) {
        cJSON_AddItemToObject(json, "value", svl_text_json(call->node, row));
    } else {
        cJSON_AddNumberToObject(json, "value", strtod(svl_key_format(row, raw).text, NULL));
    }
    return true;
}

static bool refuse(const struct svl_call *call, struct svl_entry entry, enum svl_refusal refusal,
                   int64_t raw)
{
    const bool passes_with_time = refusal == SVL_REFUSED_WHILE_ENABLED ||
                                  refusal == SVL_REFUSED_WHILE_MOVING ||
                                  refusal == SVL_REFUSED_LOCKED || refusal == SVL_REFUSED_AUTOMATIC;
    return svl_exchange_refuse(call->exchange,
                               passes_with_time ? SVL_HTTP_CONFLICT : SVL_HTTP_BAD_REQUEST, "%s",
                               svl_refusal_words(call->node->model, entry, refusal, raw).text);
}

bool svl_http_get_parameter(const struct svl_call *call)
{
    struct svl_entry entry;
    if (!find_entry(call, &entry)) {
        return false;
    }
    if (entry.row->access == SVL_ACCESS_WO) {
        return refuse(call, entry, SVL_REFUSED_WRITE_ONLY, 0);
    }
    return answer_value(call, entry.row, svl_node_read(call->node, entry));
}

static bool read_value(struct svl_exchange *exchange, const struct svl_parameter *row, int64_t *raw)
{
    const cJSON *value = svl_body_member(exchange, "value");
    bool ok = false;
    if (cJSON_IsNumber(value)) {
        ok = svl_key_from_number(row, value->valuedouble, raw, &exchange->error);
    } else if (cJSON_IsString(value)) {
        ok = svl_key_parse(row, value->valuestring, raw, &exchange->error);
    } else {
        ok = svl_fail(&exchange->error, "the body needs \"value\": a number");
    }
    return ok || svl_exchange_fail(exchange, SVL_HTTP_BAD_REQUEST);
}

bool svl_http_put_parameter(const struct svl_call *call)
{
    struct svl_entry entry;
    int64_t raw = 0;
    if (!find_entry(call, &entry) || !read_value(call->exchange, entry.row, &raw)) {
        return false;
    }
    const enum svl_refusal refusal = svl_node_write(call->node, entry, raw);
    return refusal == SVL_ACCEPTED ? answer_value(call, entry.row, raw)
                                   : refuse(call, entry, refusal, raw);
}
