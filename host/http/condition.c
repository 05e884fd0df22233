/* How one axis stands: its profile, terminals and injected faults; and its drive's log. */
#include "host/http/handlers.h"

#include <string.h>

#include "host/base/log_history.h"
#include "host/http/query.h"
#include "host/http/summaries.h"
#include "host/setup/faults.h"
#include "host/setup/terminals.h"
#include "host/words/functions.h"
#include "host/words/profile.h"

enum {
    MOST_LOG_LINES = 100
};

static cJSON *profile_json(const struct svl_drive *drive, unsigned axis)
{
    const struct svl_channel *channel = &drive->channels[axis];
    struct svl_signals signals;
    svl_drive_observe(drive, axis, &signals);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "in_command",
                          channel->axis.config->settings.operation.mode == SVL_MODE_PROFILE);
    cJSON_AddStringToObject(json, "state", svl_device_state_name(signals.profile.state));
    cJSON_AddNumberToObject(json, "mode", signals.profile.mode);
    cJSON_AddNumberToObject(json, "controlword", drive->dictionary.commands[axis].controlword);
    cJSON_AddNumberToObject(json, "statusword", signals.profile.statusword);
    return json;
}

static void add_function(cJSON *functions, const struct svl_drive *drive, unsigned axis,
                         enum svl_terminal_side side, unsigned terminal)
{
    const struct svl_terminal_settings *all =
        &drive->channels[axis].axis.config->settings.terminals;
    const bool is_input = side == SVL_TERMINAL_INPUT;
    const struct svl_terminal own = is_input ? all->input[terminal] : all->output[terminal];
    const char *name = is_input ? svl_input_function_name(own.function != SVL_INPUT_NONE
                                                              ? own.function
                                                              : all->fallback_input[terminal])
                                : svl_output_function_name(own.function);
    if (name != NULL) {
        cJSON *json = cJSON_CreateObject();
        cJSON_AddNumberToObject(json, "axis", axis);
        cJSON_AddStringToObject(json, "name", name);
        cJSON_AddBoolToObject(json, "inverted", own.inverted);
        cJSON_AddItemToArray(functions, json);
    }
}

static cJSON *terminals_json(const struct svl_node *node, enum svl_terminal_side side)
{
    const struct svl_model *model = node->model;
    const bool is_input = side == SVL_TERMINAL_INPUT;
    const unsigned levels = is_input ? svl_node_inputs(node) : svl_node_outputs(node);
    cJSON *list = cJSON_CreateArray();
    for (unsigned i = 0; i < (is_input ? model->input_count : model->output_count); i++) {
        cJSON *json = cJSON_CreateObject();
        cJSON_AddStringToObject(json, "name", svl_terminal_name(model, side, i).text);
        cJSON_AddBoolToObject(json, "on", (levels & SVL_BIT(i)) != 0);
        cJSON *functions = cJSON_AddArrayToObject(json, "functions");
        for (unsigned axis = 0; axis < model->axis_count; axis++) {
            add_function(functions, &node->drive, axis, side, i);
        }
        cJSON_AddItemToArray(list, json);
    }
    return list;
}

static cJSON *faults_json(const struct svl_node *node, unsigned axis)
{
    const struct svl_model *model = node->model;
    cJSON *json = cJSON_CreateObject();
    struct svl_fault fault;
    const char *name = NULL;
    for (size_t i = 0; (name = svl_fault_at(model, i, &fault)) != NULL; i++) {
        cJSON_AddBoolToObject(json, name, svl_fault_is_on(node, fault, axis));
    }
    for (unsigned row = 0; row < model->alarm_count; row++) {
        if (svl_fault_is_on(node, (struct svl_fault){SVL_FAULT_FORCED_ALARM, row}, axis)) {
            cJSON_AddTrueToObject(json, svl_words_format("alarm:%s", model->alarms[row].code).text);
        }
    }
    return json;
}

bool svl_http_get_condition(const struct svl_call *call)
{
    const struct svl_node *node = call->node;
    int64_t wanted = 0;
    if (!svl_query_count(call->exchange, "axis", node->model->axis_count - 1, &wanted)) {
        return false;
    }
    const unsigned axis = (unsigned)wanted;
    cJSON *json = svl_drive_summary_json(call->clock->assembly, call->drive);
    cJSON_AddStringToObject(json, "title", node->model->title);
    cJSON_AddStringToObject(json, "state", svl_state_word(&node->drive, axis));
    cJSON_AddItemToObject(json, "why_not_moving", svl_reasons_json(node, axis));
    cJSON_AddItemToObject(json, "cia402",
                          node->model->object_count > 0 ? profile_json(&node->drive, axis)
                                                        : cJSON_CreateNull());
    cJSON_AddItemToObject(json, "inputs", terminals_json(node, SVL_TERMINAL_INPUT));
    cJSON_AddItemToObject(json, "outputs", terminals_json(node, SVL_TERMINAL_OUTPUT));
    cJSON_AddItemToObject(json, "faults", faults_json(node, axis));
    cJSON_AddNumberToObject(json, "load_nm", node->plant.axis[axis].mechanics.outside_nm);
    call->exchange->answer = json;
    return true;
}

/* Without the drive's name; NULL if it is another drive's. Lines about no drive concern all. */
static const char *text_for(const char *line, const char *own_start)
{
    if (strncmp(line, own_start, strlen(own_start)) == 0) {
        return line + strlen(own_start);
    }
    return strncmp(line, "drive ", strlen("drive ")) == 0 ? NULL : line;
}

bool svl_http_get_log(const struct svl_call *call)
{
    const struct svl_words own_start =
        svl_words_format("drive %s: ", svl_assembly_name(call->clock->assembly, call->drive));
    cJSON *list = cJSON_CreateArray();
    struct svl_log *log = call->clock->log;
    size_t count = 0;
    pthread_mutex_lock(&log->lock);
    for (size_t age = 0; count < MOST_LOG_LINES; age++) {
        const struct svl_past_line *line = svl_log_history_recall(log->history, age);
        if (line == NULL) {
            break;
        }
        const char *text = text_for(line->text, own_start.text);
        if (text != NULL) {
            cJSON *json = cJSON_CreateObject();
            cJSON_AddNumberToObject(json, "time_s", line->time_s);
            cJSON_AddStringToObject(json, "text", text);
            cJSON_AddNumberToObject(json, "times", (double)line->times);
            cJSON_AddItemToArray(list, json);
            count++;
        }
    }
    pthread_mutex_unlock(&log->lock);
    call->exchange->answer = list;
    return true;
}
