/* The routes that show what has passed on the buses. */
#include "host/http/handlers.h"

#include <stdio.h>

#include "host/base/monotonic.h"
#include "host/http/members.h"
#include "host/http/query.h"
#include "host/traffic/can_identifiers.h"
#include "host/traffic/image.h"
#include "host/words/names.h"

enum {
    MOST_MESSAGES = 50, /* in one answer, which the buses have to wait for */
    MOST_STREAMS = 64,
};

static double seconds(int64_t time_ns)
{
    return (double)time_ns / SVL_NS_PER_S;
}

static void add_text(cJSON *json, const char *name, const char *text)
{
    if (text[0] != '\0') {
        cJSON_AddStringToObject(json, name, text);
    }
}

static void add_payload(cJSON *json, const char *name, const struct svl_payload *payload)
{
    char text[3 * SVL_RECORD_BYTES + 1] = "";
    for (size_t i = 0; i < payload->size; i++) {
        (void)snprintf(text + 3 * i, sizeof text - 3 * i, " %02X", payload->bytes[i]);
    }
    add_text(json, name, text + 1);
}

static cJSON *value_json(const struct svl_model *model, struct svl_decoded_value value)
{
    const struct svl_parameter *row = value.entry.row;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "key", svl_entry_key(model, value.entry).text);
    cJSON_AddStringToObject(json, "name", row->name);
    cJSON_AddStringToObject(json, "value", svl_value_words(row, value.raw).text);
    add_text(json, "unit", row->unit != NULL ? row->unit : "");
    return json;
}

static cJSON *decoded_json(const struct svl_machine *machine, const struct svl_decoded *decoded)
{

    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "bus", decoded->bus);
    cJSON_AddStringToObject(json, "service", decoded->service.text);
    svl_json_add_number_if(json, "drive", decoded->drive != SVL_NO_DRIVE, decoded->drive);
    cJSON_AddStringToObject(json, "summary", decoded->summary.text);
    cJSON *values = cJSON_AddArrayToObject(json, "values");
    for (size_t i = 0; i < decoded->value_count; i++) {
        cJSON_AddItemToArray(values,
                             value_json(machine->nodes[decoded->drive].model, decoded->values[i]));
    }
    cJSON_AddBoolToObject(json, "refused", decoded->is_refused);
    add_text(json, "outcome", decoded->outcome.text);
    add_text(json, "explanation", decoded->explanation.text);
    return json;
}

static cJSON *record_json(const struct svl_machine *machine, const struct svl_bus_record *record)
{
    struct svl_decoded decoded;
    svl_decode(machine, record, &decoded);
    cJSON *json = decoded_json(machine, &decoded);
    if (record->kind != SVL_RECORD_EVENT) {
        add_payload(json, "request", &record->request);
        add_payload(json, "reply", &record->reply);
    }
    return json;
}

bool svl_http_get_messages(const struct svl_call *call)
{
    struct svl_traffic *traffic = call->clock->traffic;
    int64_t after = 0;
    if (!svl_query_count(call->exchange, "after", INT64_MAX, &after)) {
        return false;
    }
    svl_traffic_give_up(traffic);
    const int64_t forgotten = (int64_t)traffic->message_count - SVL_KEPT_MESSAGES;
    const uint64_t first = (uint64_t)(after > forgotten ? after : forgotten) + 1;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "latest", (double)traffic->message_count);
    cJSON *list = cJSON_AddArrayToObject(json, "messages");
    for (uint64_t number = first; number < first + MOST_MESSAGES; number++) {
        const struct svl_bus_record *record = svl_traffic_message(traffic, number);
        if (record != NULL) {
            cJSON *message = record_json(traffic->machine, record);
            cJSON_AddNumberToObject(message, "number", (double)number);
            cJSON_AddNumberToObject(message, "time_s", seconds(record->time_ns));
            cJSON_AddItemToArray(list, message);
        }
    }
    call->exchange->answer = json;
    return true;
}

static void add_stream(cJSON *list, cJSON *json, const struct svl_rhythm *rhythm)
{
    const double gaps = rhythm->count > 1 ? (double)(rhythm->count - 1) : 1;
    cJSON_AddNumberToObject(json, "time_s", seconds(rhythm->last_ns));
    cJSON_AddNumberToObject(json, "count", (double)rhythm->count);
    cJSON_AddNumberToObject(json, "period_s", seconds(rhythm->last_ns - rhythm->first_ns) / gaps);
    cJSON_AddItemToArray(list, json);
}

static void add_images(cJSON *list, const struct svl_traffic *traffic, size_t drive)
{
    struct svl_decoded decoded;
    for (size_t i = 0; i < SVL_KEPT_IMAGES; i++) {
        const struct svl_image *image = &traffic->images[i];
        for (enum svl_direction direction = SVL_RX; direction <= SVL_TX; direction++) {
            if (svl_decode_image(traffic->machine, drive, image, direction, &decoded)) {
                add_stream(list, decoded_json(traffic->machine, &decoded), &image->rhythm);
            }
        }
    }
}

static void add_streams(cJSON *list, const struct svl_traffic *traffic, int32_t drive)
{
    for (size_t i = 0; i < traffic->folded_count && cJSON_GetArraySize(list) < MOST_STREAMS; i++) {
        const struct svl_stream *stream = &traffic->streams[traffic->folded[i]];
        if (stream->is_folded && svl_record_owner(traffic->machine, &stream->latest) == drive) {
            add_stream(list, record_json(traffic->machine, &stream->latest), &stream->rhythm);
        }
    }
}

bool svl_http_get_cyclic(const struct svl_call *call)
{
    struct svl_traffic *traffic = call->clock->traffic;
    svl_traffic_give_up(traffic);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "latest", (double)traffic->message_count);
    cJSON *list = cJSON_AddArrayToObject(json, "streams");
    add_images(list, traffic, call->drive);
    add_streams(list, traffic, (int32_t)call->drive);
    add_streams(list, traffic, SVL_NO_DRIVE);
    call->exchange->answer = json;
    return true;
}
