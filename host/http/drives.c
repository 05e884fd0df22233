/* The routes that show the drives: each in full, or the whole machine at a glance. */
#include "host/http/handlers.h"

#include "host/http/members.h"
#include "host/http/summaries.h"
#include "host/setup/terminals.h"

static cJSON *axis_json(const struct svl_node *node, unsigned axis)
{
    cJSON *json = svl_axis_summary_json(node, axis);
    cJSON_AddItemToObject(json, "why_not_moving", svl_reasons_json(node, axis));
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

/* Little enough for every drive to be asked for many times a second. */
static cJSON *glance_json(const struct svl_assembly *assembly, size_t drive)
{
    const struct svl_node *node = &assembly->machine.nodes[drive];
    cJSON *json = svl_drive_summary_json(assembly, drive);
    cJSON *axes = cJSON_AddArrayToObject(json, "axes");
    for (unsigned axis = 0; axis < node->model->axis_count; axis++) {
        cJSON_AddItemToArray(axes, svl_axis_summary_json(node, axis));
    }
    return json;
}

bool svl_http_get_overview(const struct svl_call *call)
{
    const struct svl_clock *clock = call->clock;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "time_s", svl_clock_time_s(clock));
    cJSON_AddStringToObject(json, "clock", clock->settings.lockstep ? "lockstep" : "realtime");
    cJSON *drives = cJSON_AddArrayToObject(json, "drives");
    for (size_t drive = 0; drive < clock->assembly->machine.node_count; drive++) {
        cJSON_AddItemToArray(drives, glance_json(clock->assembly, drive));
    }
    call->exchange->answer = json;
    return true;
}
