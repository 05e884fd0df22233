/* What a drive moves: the shape of its rig, and where each part of it truly is. */
#include "host/http/handlers.h"

#include <math.h>

#include "host/http/members.h"
#include "host/http/summaries.h"

static const char *const SWITCH_NAMES[SVL_SWITCH_COUNT] = {
    [SVL_SWITCH_HOME] = "home",
    [SVL_SWITCH_POSITIVE_LIMIT] = "positive_limit",
    [SVL_SWITCH_NEGATIVE_LIMIT] = "negative_limit",
};

/* In the shaft's own turns. cJSON writes an infinite end as null. */
static cJSON *span_json(const struct svl_rig *rig, struct svl_rig_span span)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "from_rev", (rig->start_angle_rad + span.from_rad) / (2 * M_PI));
    cJSON_AddNumberToObject(json, "to_rev", (rig->start_angle_rad + span.to_rad) / (2 * M_PI));
    return json;
}

static cJSON *rig_json(const struct svl_rig *rig)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "rated_speed_rpm", svl_rpm(rig->motor.rated_speed_rad_s));
    cJSON_AddNumberToObject(json, "rated_torque_nm", rig->motor.rated_torque_nm);
    cJSON_AddNumberToObject(json, "gravity_nm", rig->gravity_nm);
    cJSON_AddBoolToObject(json, "has_load", rig->load.inertia_kg_m2 > 0);
    cJSON_AddBoolToObject(json, "has_tip", rig->tip.inertia_kg_m2 > 0);
    cJSON_AddBoolToObject(json, "has_beam", rig->beam.stiffness_nm_per_rad > 0);
    cJSON_AddBoolToObject(json, "has_brake", rig->brake.torque_nm > 0);
    cJSON_AddItemToObject(json, "stops",
                          rig->has_stops ? span_json(rig, rig->travel) : cJSON_CreateNull());
    cJSON *switches = cJSON_AddObjectToObject(json, "switches");
    for (unsigned i = 0; i < SVL_SWITCH_COUNT; i++) {
        if (rig->switches[i].fitted) {
            cJSON_AddItemToObject(switches, SWITCH_NAMES[i],
                                  span_json(rig, rig->switches[i].pressed));
        }
    }
    return json;
}

static cJSON *axis_json(const struct svl_node *node, unsigned axis)
{
    const struct svl_plant *plant = &node->plant;
    const struct svl_truth truth = svl_plant_truth(plant, axis);
    cJSON *json = svl_axis_summary_json(node, axis);
    cJSON_AddNumberToObject(json, "load_rev", svl_turns(truth.load_position));
    cJSON_AddNumberToObject(json, "tip_rev", svl_turns(truth.tip_position));
    cJSON_AddNumberToObject(json, "winding_degrees", truth.winding_degrees);
    cJSON_AddNumberToObject(json, "link_v", truth.link_v);
    cJSON_AddBoolToObject(json, "brake_holds", plant->rig.brake.torque_nm > 0 && truth.brake_holds);
    cJSON_AddBoolToObject(json, "jammed", svl_plant_has_fault(plant, SVL_FAULT_JAM, axis));
    cJSON *pressed = cJSON_AddArrayToObject(json, "pressed");
    for (unsigned i = 0; i < SVL_SWITCH_COUNT; i++) {
        if ((svl_plant_switches(plant, axis) & SVL_BIT(i)) != 0) {
            cJSON_AddItemToArray(pressed, cJSON_CreateString(SWITCH_NAMES[i]));
        }
    }
    return json;
}

bool svl_http_get_mechanics(const struct svl_call *call)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "rig", rig_json(&call->node->plant.rig));
    cJSON *axes = cJSON_AddArrayToObject(json, "axes");
    for (unsigned axis = 0; axis < call->node->model->axis_count; axis++) {
        cJSON_AddItemToArray(axes, axis_json(call->node, axis));
    }
    call->exchange->answer = json;
    return true;
}
