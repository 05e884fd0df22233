/* The routes that only look. */
#include "host/http/views.h"

#include "host/http/handlers.h"
#include "host/setup/stations.h"
#include "host/setup/terminals.h"
#include "host/words/canopen.h"

static cJSON *shaft_json(const struct svl_node *node, unsigned axis)
{
    const struct svl_truth truth = svl_plant_truth(&node->plant, axis);
    cJSON *shaft = cJSON_CreateObject();
    cJSON_AddNumberToObject(shaft, "position_rev", svl_turns(truth.shaft_position));
    cJSON_AddNumberToObject(shaft, "speed_rpm", svl_rpm(truth.shaft_speed_rad_s));
    cJSON_AddNumberToObject(shaft, "torque_nm", truth.torque_nm);
    return shaft;
}

cJSON *svl_axis_summary_json(const struct svl_node *node, unsigned axis)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "state", svl_state_word(&node->drive, axis));
    cJSON_AddItemToObject(json, "shaft", shaft_json(node, axis));
    return json;
}

cJSON *svl_reasons_json(const struct svl_node *node, unsigned axis)
{
    struct svl_reasons reasons;
    svl_why_not_moving(node, axis, &reasons);
    cJSON *texts = cJSON_CreateArray();
    for (size_t i = 0; i < reasons.count; i++) {
        cJSON_AddItemToArray(texts, cJSON_CreateString(reasons.list[i].text));
    }
    return texts;
}

static cJSON *axis_json(const struct svl_node *node, unsigned axis)
{
    cJSON *json = svl_axis_summary_json(node, axis);
    cJSON_AddItemToObject(json, "why_not_moving", svl_reasons_json(node, axis));
    return json;
}

static cJSON *alarm_json(const struct svl_alarm *alarm)
{
    if (alarm == NULL) {
        return cJSON_CreateNull();
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "code", alarm->code);
    cJSON_AddStringToObject(json, "text", alarm->text);
    return json;
}

static cJSON *terminals_json(const struct svl_model *model, enum svl_terminal_side side,
                             unsigned count, unsigned levels)
{
    cJSON *json = cJSON_CreateObject();
    for (unsigned terminal = 0; terminal < count; terminal++) {
        cJSON_AddBoolToObject(json, svl_terminal_name(model, side, terminal).text,
                              (levels >> terminal & 1U) != 0);
    }
    return json;
}

static cJSON *ethercat_json(const struct svl_node *node)
{
    const struct svl_station_status status = svl_station_status(node);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "state", status.state);
    cJSON_AddNumberToObject(json, "al_status_code", status.al_status_code);
    cJSON_AddNumberToObject(json, "station_address", status.address);
    cJSON_AddNumberToObject(json, "station_alias", status.alias);
    return json;
}

static cJSON *canopen_json(const struct svl_drive *drive)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "state", svl_nmt_state_name(drive->canopen->node.state));
    cJSON_AddNumberToObject(json, "node_id", drive->dictionary.node_id);
    cJSON_AddNumberToObject(json, "bit_rate", drive->settings->canopen.bit_rate);
    return json;
}

static cJSON *edge_json(const struct svl_edge *edge)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "on", edge->on);
    cJSON_AddNumberToObject(json, "time_ns", (double)edge->time_ns);
    cJSON_AddNumberToObject(json, "position_rev", svl_turns(edge->shaft_position));
    return json;
}

static cJSON *edges_json(const struct svl_node *node)
{
    cJSON *json = cJSON_CreateObject();
    for (unsigned terminal = 0; terminal < node->model->output_count; terminal++) {
        cJSON *list = cJSON_AddArrayToObject(
            json, svl_terminal_name(node->model, SVL_TERMINAL_OUTPUT, terminal).text);
        for (unsigned age = SVL_KEPT_EDGES; age-- > 0;) {
            const struct svl_edge *edge = svl_edges_recall(&node->edges, terminal, age);
            if (edge != NULL) {
                cJSON_AddItemToArray(list, edge_json(edge));
            }
        }
    }
    return json;
}

cJSON *svl_drive_summary_json(const struct svl_assembly *assembly, size_t drive)
{
    const struct svl_node *node = &assembly->machine.nodes[drive];
    const struct svl_model *model = node->model;
    const char *alias = svl_assembly_alias(assembly, drive);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "model", model->name);
    if (alias != NULL) {
        cJSON_AddStringToObject(json, "alias", alias);
    }
    cJSON_AddItemToObject(json, "alarm", alarm_json(svl_drive_alarm(&node->drive)));
    if (model->ethercat.present) {
        cJSON_AddItemToObject(json, "ethercat", ethercat_json(node));
    }
    if (node->can.is_attached) {
        cJSON_AddItemToObject(json, "canopen", canopen_json(&node->drive));
    }
    return json;
}

static cJSON *drive_json(const struct svl_clock *clock, size_t drive)
{
    const struct svl_node *node = &clock->assembly->machine.nodes[drive];
    const struct svl_model *model = node->model;
    cJSON *json = svl_drive_summary_json(clock->assembly, drive);
    cJSON_AddNumberToObject(json, "time_s", svl_clock_time_s(clock));
    cJSON *axes = cJSON_AddArrayToObject(json, "axes");
    for (unsigned axis = 0; axis < model->axis_count; axis++) {
        cJSON_AddItemToArray(axes, axis_json(node, axis));
    }
    cJSON_AddItemToObject(
        json, "inputs",
        terminals_json(model, SVL_TERMINAL_INPUT, model->input_count, svl_node_inputs(node)));
    cJSON_AddItemToObject(
        json, "outputs",
        terminals_json(model, SVL_TERMINAL_OUTPUT, model->output_count, svl_node_outputs(node)));
    cJSON_AddNumberToObject(json, "pulse_output_edges", (double)node->drive.output_edges);
    cJSON_AddItemToObject(json, "edges", edges_json(node));
    return json;
}

bool svl_http_list_drives(const struct svl_call *call)
{
    call->exchange->answer = cJSON_CreateArray();
    for (size_t drive = 0; drive < call->clock->assembly->machine.node_count; drive++) {
        cJSON_AddItemToArray(call->exchange->answer, drive_json(call->clock, drive));
    }
    return true;
}

bool svl_http_get_drive(const struct svl_call *call)
{
    call->exchange->answer = drive_json(call->clock, call->drive);
    return true;
}
