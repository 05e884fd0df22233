/* The routes of a drive's alarms: those that are present, the history, and the model's table. */
#include "host/http/handlers.h"

#include <string.h>

#include "host/http/members.h"
#include "host/serve/instruments.h"

static const char *const REACTIONS[] = {
    [SVL_REACTION_WARN] = "warn", [SVL_REACTION_STOP] = "stop", [SVL_REACTION_CUT] = "cut"};

static cJSON *add_alarm(cJSON *list, const struct svl_alarm *alarm)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "code", alarm->code);
    cJSON_AddStringToObject(json, "text", alarm->text);
    cJSON_AddStringToObject(json, "cure", alarm->cure);
    cJSON_AddNumberToObject(json, "number", alarm->number);
    cJSON_AddNumberToObject(json, "error_code", alarm->error_code);
    cJSON_AddStringToObject(json, "reaction", REACTIONS[alarm->reaction]);
    const bool goes = alarm->clears_itself || alarm->reaction == SVL_REACTION_WARN;
    cJSON_AddStringToObject(json, "cleared_by",
                            goes                   ? "itself"
                            : alarm->needs_restart ? "restart"
                                                   : "reset");
    cJSON_AddItemToArray(list, json);
    return json;
}

static void add_present(cJSON *list, const struct svl_alarms *alarms, unsigned axis)
{
    for (size_t i = 0; i < alarms->model->alarm_count; i++) {
        if (alarms->active[i]) {
            cJSON *json = add_alarm(list, &alarms->model->alarms[i]);
            cJSON_AddNumberToObject(json, "axis", axis);
            cJSON_AddBoolToObject(json, "cause_present", svl_alarms_is_caused(alarms, i));
            cJSON_AddBoolToObject(json, "injected", alarms->forced[i]);
        }
    }
}

static cJSON *values_json(const struct svl_fault_record *record)
{
    const struct {
        const char *name;
        double value;
    } values[] = {
        {"speed_rpm", svl_rpm(record->speed_rad_s)},
        {"speed_command_rpm", svl_rpm(record->speed_command_rad_s)},
        {"torque_command_pct", 100.0 * record->torque_command_pu},
        {"current_u_a", record->current_u_a},
        {"current_v_a", record->current_v_a},
        {"link_v", record->link_v},
        {"position_counts", record->position_counts},
        {"following_error_units", record->following_error_units},
        {"overload_pct", 100.0 * record->overload_share},
        {"regen_load_pct", 100.0 * record->regen_load_share},
        {"heatsink_c", record->heatsink_degrees},
        {"inputs", record->inputs},
        {"outputs", record->outputs},
        {"encoder_status", record->encoder_status},
    };
    cJSON *json = cJSON_CreateObject();
    for (size_t i = 0; i < SVL_COUNT_OF(values); i++) {
        svl_json_add_rounded(json, values[i].name, values[i].value);
    }
    return json;
}

/* A record is known by its measurements. Its words are compared, as the store keeps them. */
static const struct svl_trip *trip_of(const struct svl_trips *trips, unsigned axis,
                                      const struct svl_fault_record *record)
{
    const struct svl_trip *trip = NULL;
    for (unsigned id = trips->last_id; (trip = svl_trips_find(trips, id)) != NULL; id--) {
        if (trip->axis == axis &&
            memcmp((const void *)&trip->record, (const void *)record, sizeof *record) == 0) {
            return trip;
        }
    }
    return NULL;
}

static void add_history(cJSON *list, const struct svl_alarms *alarms, unsigned axis,
                        const struct svl_trips *trips)
{
    for (size_t i = 0; i < SVL_HISTORY_LENGTH; i++) {
        const struct svl_fault_record *record = svl_history_at(&alarms->history, i);
        const struct svl_trip *trip = trip_of(trips, axis, record);
        const struct svl_alarm *alarm =
            trip != NULL ? trip->alarm : svl_alarm_numbered(alarms, record->number);
        if (record->number != 0 && alarm != NULL) {
            cJSON *json = add_alarm(list, alarm);
            cJSON_AddNumberToObject(json, "axis", axis);
            cJSON_AddNumberToObject(json, "uptime_s", record->uptime_ms / 1000.0);
            cJSON_AddItemToObject(json, "values", values_json(record));
            svl_json_add_number_if(json, "trip", trip != NULL, trip != NULL ? trip->id : 0);
        }
    }
}

static void add_trips(cJSON *list, const struct svl_trips *trips)
{
    const struct svl_trip *trip = NULL;
    for (unsigned id = trips->last_id; (trip = svl_trips_find(trips, id)) != NULL; id--) {
        cJSON *json = add_alarm(list, trip->alarm);
        cJSON_AddNumberToObject(json, "axis", trip->axis);
        cJSON_AddNumberToObject(json, "trip", id);
        cJSON_AddNumberToObject(json, "time_s", trip->time_s);
        cJSON_AddBoolToObject(json, "complete", trip->recording != NULL);
    }
}

bool svl_http_get_alarms(const struct svl_call *call)
{
    const struct svl_trips *trips = &svl_http_instruments(call)->trips;
    cJSON *json = call->exchange->answer = cJSON_CreateObject();
    cJSON *present = cJSON_AddArrayToObject(json, "present");
    cJSON *history = cJSON_AddArrayToObject(json, "history");
    for (unsigned axis = 0; axis < call->node->model->axis_count; axis++) {
        const struct svl_alarms *alarms = &call->node->drive.channels[axis].axis.alarms;
        add_present(present, alarms, axis);
        add_history(history, alarms, axis, trips);
    }
    add_trips(cJSON_AddArrayToObject(json, "trips"), trips);
    return true;
}

bool svl_http_get_alarm_table(const struct svl_call *call)
{
    const struct svl_model *model = call->node->model;
    call->exchange->answer = cJSON_CreateArray();
    for (size_t i = 0; i < model->alarm_count; i++) {
        add_alarm(call->exchange->answer, &model->alarms[i]);
    }
    return true;
}

bool svl_http_reset_alarms(const struct svl_call *call)
{
    return svl_http_request_action(call, SVL_ACTION_RESET_ALARM);
}

bool svl_http_clear_history(const struct svl_call *call)
{
    return svl_http_request_action(call, SVL_ACTION_CLEAR_HISTORY);
}
