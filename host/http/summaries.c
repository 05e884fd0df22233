#include "host/http/summaries.h"

#include "host/http/members.h"
#include "host/setup/stations.h"
#include "host/words/canopen.h"
#include "host/words/words.h"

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
