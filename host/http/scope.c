/* The routes that work the scope. */
#include "host/http/handlers.h"

#include <math.h>

#include "firmware/base/timebase.h"
#include "host/http/body.h"
#include "host/serve/instruments.h"

enum {
    MOST_SAMPLES = 32768,
    USUAL_SAMPLES = 4000,
    USUAL_PRETRIGGER_PCT = 25,
    LARGEST_DIVIDER = 60 * SVL_TICK_HZ,
};

static const char *const MODES[] = {
    [SVL_SCOPE_SINGLE] = "single", [SVL_SCOPE_NORMAL] = "normal", [SVL_SCOPE_ROLL] = "roll", NULL};

static const char *const TRIGGERS[SVL_SCOPE_TRIGGER_COUNT + 1] = {
    [SVL_SCOPE_AT_ONCE] = "none",  [SVL_SCOPE_RISING] = "rising", [SVL_SCOPE_FALLING] = "falling",
    [SVL_SCOPE_EITHER] = "either", [SVL_SCOPE_ABOVE] = "above",   [SVL_SCOPE_BELOW] = "below",
    [SVL_SCOPE_BITS] = "bits",     [SVL_SCOPE_ALARM] = "alarm",   [SVL_SCOPE_MANUAL] = "manual",
};

static struct svl_oscilloscope *scope_of(const struct svl_call *call)
{
    return &svl_http_instruments(call)->scope;
}

static bool read_column(const struct svl_call *call, const char *name, struct svl_column *column)
{
    return svl_column_find(&call->node->drive, name, column, &call->exchange->error) ||
           svl_exchange_fail(call->exchange, SVL_HTTP_BAD_REQUEST);
}

static bool read_columns(const struct svl_call *call, struct svl_columns *columns)
{
    const cJSON *list = svl_body_member(call->exchange, "channels");
    const int count = cJSON_IsArray(list) ? cJSON_GetArraySize(list) : 0;
    bool are_names = count > 0 && count <= SVL_SCOPE_CHANNELS;
    for (int i = 0; are_names && i < count; i++) {
        const char *name = cJSON_GetStringValue(cJSON_GetArrayItem(list, i));
        are_names = name != NULL;
        if (are_names && !read_column(call, name, &columns->list[columns->count++])) {
            return false;
        }
    }
    return are_names ||
           svl_exchange_refuse(call->exchange, SVL_HTTP_BAD_REQUEST,
                               "the body needs \"channels\": a list of 1 to %d names, such as "
                               "[\"speed_rpm\"]; GET /api/scope lists them",
                               SVL_SCOPE_CHANNELS);
}

static bool read_timing(struct svl_exchange *exchange, struct svl_sweep *sweep)
{
    unsigned divider = 1;
    unsigned length = USUAL_SAMPLES;
    double before_pct = sweep->trigger.type == SVL_SCOPE_AT_ONCE ? 0 : USUAL_PRETRIGGER_PCT;
    if (!svl_body_optional_count(exchange, "divider", LARGEST_DIVIDER, &divider) ||
        !svl_body_optional_count(exchange, "samples", MOST_SAMPLES, &length) ||
        !svl_body_optional_number(exchange, "pretrigger_pct", 0, 100, &before_pct)) {
        return false;
    }
    sweep->divider = divider;
    sweep->length = length;
    sweep->before = (uint32_t)fmin(round(before_pct / 100 * length), fmax(length - 1.0, 0));
    return (divider > 0 && length > 0) ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "\"%s\" must be at least 1",
                               divider == 0 ? "divider" : "samples");
}

static bool read_source(const struct svl_call *call, struct svl_scope_order *order)
{
    struct svl_exchange *exchange = call->exchange;
    const enum svl_scope_trigger_type type = order->sweep.trigger.type;
    const cJSON *source = svl_body_member(exchange, "source");
    order->source = order->columns.list[0];
    if (source != NULL && !cJSON_IsString(source)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "\"source\" must be the name of a channel");
    }
    if ((source != NULL || type == SVL_SCOPE_ALARM) &&
        !read_column(call, source != NULL ? source->valuestring : "alarm", &order->source)) {
        return false;
    }
    return (type != SVL_SCOPE_BITS && type != SVL_SCOPE_ALARM) ||
           svl_column_kind(&order->source) != SVL_WORD_FLOAT ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "the trigger \"%s\" needs a source of whole numbers, such as "
                               "statusword or alarm, and %s is none",
                               TRIGGERS[type], order->source.quantity->name);
}

static bool read_bits(struct svl_exchange *exchange, struct svl_scope_trigger *trigger)
{
    unsigned mask = 0;
    if (!svl_body_optional_count(exchange, "mask", UINT32_MAX, &mask)) {
        return false;
    }
    unsigned pattern = mask;
    if (!svl_body_optional_count(exchange, "pattern", UINT32_MAX, &pattern)) {
        return false;
    }
    trigger->mask = mask;
    trigger->pattern = pattern;
    return mask != 0 || svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                            "the trigger \"bits\" needs a \"mask\" other than 0");
}

static bool read_condition(struct svl_exchange *exchange, struct svl_scope_order *order)
{
    const enum svl_scope_trigger_type type = order->sweep.trigger.type;
    if (type == SVL_SCOPE_BITS) {
        return read_bits(exchange, &order->sweep.trigger);
    }
    double level = 0;
    if (type >= SVL_SCOPE_RISING && type <= SVL_SCOPE_BELOW &&
        !svl_body_number(exchange, "level", -1e15, 1e15, &level)) {
        return false;
    }
    svl_scope_order_set_level(order, level);
    return true;
}

static bool read_order(const struct svl_call *call, struct svl_scope_order *order)
{
    struct svl_exchange *exchange = call->exchange;
    int mode = SVL_SCOPE_SINGLE;
    int type = SVL_SCOPE_AT_ONCE;
    if (!svl_body_optional_choice(exchange, "mode", MODES, &mode) ||
        !svl_body_optional_choice(exchange, "trigger", TRIGGERS, &type)) {
        return false;
    }
    if (mode == SVL_SCOPE_ROLL && type != SVL_SCOPE_AT_ONCE) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "the mode \"roll\" has no trigger");
    }
    order->mode = mode;
    order->sweep.trigger.type = mode == SVL_SCOPE_ROLL ? SVL_SCOPE_MANUAL : type;
    return read_columns(call, &order->columns) && read_timing(exchange, &order->sweep) &&
           read_source(call, order) && read_condition(exchange, order);
}

static const char *state_word(const struct svl_oscilloscope *scope)
{
    const struct svl_recorder *recorder = &scope->scope.recorder;
    if (!svl_recorder_runs(recorder)) {
        return "stopped";
    }
    if (scope->order.mode == SVL_SCOPE_ROLL) {
        return "rolling";
    }
    return recorder->extent.has_trigger                      ? "triggered"
           : recorder->extent.count < recorder->sweep.before ? "filling"
                                                             : "waiting";
}

bool svl_http_get_scope(const struct svl_call *call)
{
    const struct svl_oscilloscope *scope = scope_of(call);
    cJSON *json = call->exchange->answer = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "state", state_word(scope));
    cJSON_AddStringToObject(json, "mode", MODES[scope->order.mode]);
    cJSON_AddNumberToObject(json, "run", scope->runs);
    cJSON_AddNumberToObject(json, "captures", scope->captures);
    cJSON_AddNumberToObject(json, "samples", scope->order.sweep.length);
    cJSON_AddNumberToObject(json, "next_sample", scope->scope.recorder.extent.next);
    return true;
}

bool svl_http_arm_scope(const struct svl_call *call)
{
    struct svl_scope_order order = {0};
    if (!read_order(call, &order)) {
        return false;
    }
    return svl_oscilloscope_start(scope_of(call), &call->node->drive, &order)
               ? svl_http_get_scope(call)
               : svl_exchange_lacks_memory(call->exchange);
}

bool svl_http_stop_scope(const struct svl_call *call)
{
    svl_oscilloscope_stop(scope_of(call));
    return svl_http_get_scope(call);
}

bool svl_http_force_scope(const struct svl_call *call)
{
    struct svl_oscilloscope *scope = scope_of(call);
    if (!svl_recorder_runs(&scope->scope.recorder) || scope->order.mode == SVL_SCOPE_ROLL) {
        return svl_exchange_refuse(call->exchange, SVL_HTTP_CONFLICT,
                                   "the scope is %s, and waits for no trigger", state_word(scope));
    }
    svl_recorder_force(&scope->scope.recorder);
    return svl_http_get_scope(call);
}

static cJSON *quantity_json(const struct svl_quantity *quantity)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", quantity->name);
    cJSON_AddStringToObject(json, "label", quantity->label);
    cJSON_AddStringToObject(json, "unit", quantity->unit);
    cJSON_AddStringToObject(json, "kind",
                            quantity->measure == SVL_MEASURE_BITS   ? "bits"
                            : quantity->measure == SVL_MEASURE_CODE ? "code"
                                                                    : "number");
    cJSON_AddBoolToObject(json, "per_axis", quantity->source < SVL_FIRST_TRACE_OF_DRIVE);
    return json;
}

bool svl_http_describe_scope(const struct svl_call *call)
{
    cJSON *json = call->exchange->answer = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "tick_hz", SVL_TICK_HZ);
    cJSON_AddNumberToObject(json, "most_channels", SVL_SCOPE_CHANNELS);
    cJSON_AddNumberToObject(json, "most_samples", MOST_SAMPLES);
    cJSON *list = cJSON_AddArrayToObject(json, "channels");
    for (const struct svl_quantity *quantity = svl_quantities; quantity->name != NULL; quantity++) {
        cJSON_AddItemToArray(list, quantity_json(quantity));
    }
    return true;
}
