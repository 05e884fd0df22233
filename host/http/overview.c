/* The whole machine at a glance: little enough for each drive to be asked for many times a second.
 */
#include "host/http/handlers.h"

#include "host/http/views.h"

static cJSON *drive_json(const struct svl_assembly *assembly, size_t drive)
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
        cJSON_AddItemToArray(drives, drive_json(clock->assembly, drive));
    }
    call->exchange->answer = json;
    return true;
}
