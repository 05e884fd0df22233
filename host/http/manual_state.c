#include "host/http/manual_state.h"

#include "firmware/cia402/units.h"
#include "firmware/drive_manual.h"
#include "host/http/members.h"
#include "host/words/manual.h"
#include "host/words/names.h"

static const char *const HOLDERS[] = {
    [SVL_OPERATOR_PANEL] = "panel",
    [SVL_OPERATOR_PARAMETER] = "parameter",
    [SVL_FIRST_HOST_OPERATOR] = "http",
};

static const char *const TASKS[] = {
    [SVL_TASK_JOG] = "jog",
    [SVL_TASK_LEGS] = "segments",
    [SVL_TASK_TABLE] = "table",
    [SVL_TASK_HOMING] = "homing",
};

static const char *const OUTCOMES[] = {
    [SVL_OUTCOME_DONE] = "done",
    [SVL_OUTCOME_STOPPED] = "stopped",
    [SVL_OUTCOME_LEASE_ENDED] = "lease-ended",
    [SVL_OUTCOME_AT_LIMIT] = "at-limit",
    [SVL_OUTCOME_INTERRUPTED] = "interrupted",
    [SVL_OUTCOME_HOMING_FAILED] = "homing-failed",
};

static void add_rpm(cJSON *json, const char *name, float speed_rad_s)
{
    svl_json_add_rounded(json, name, speed_rad_s / SVL_RPM);
}

static const char *key_of(const struct svl_model *model, size_t offset)
{
    return svl_key_of_member(model, SVL_AREA_AXIS, offset);
}

bool svl_has_segment_table(const struct svl_model *model)
{
    return key_of(model, offsetof(struct svl_axis_settings, segments.list)) != NULL;
}

static cJSON *table_json(const struct svl_model *model, const struct svl_segment_settings *table)
{
    const size_t list_offset = offsetof(struct svl_axis_settings, segments.list);
    if (!svl_has_segment_table(model)) {
        return cJSON_CreateNull();
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddBoolToObject(json, "relative", !table->absolute);
    cJSON *list = cJSON_AddArrayToObject(json, "segments");
    for (int32_t i = table->first; i < table->count; i++) {
        const size_t place = (size_t)i % SVL_MAX_SEGMENTS;
        const struct svl_segment *segment = &table->list[place];
        cJSON *item = cJSON_CreateObject();
        svl_json_add_word(item, "key", key_of(model, list_offset + place * sizeof *segment));
        cJSON_AddNumberToObject(item, "position", segment->position_units);
        add_rpm(item, "speed_rpm", segment->speed_rad_s);
        svl_json_add_rounded(item, "wait_s", segment->wait_s);
        cJSON_AddItemToArray(list, item);
    }
    return json;
}

static cJSON *homing_json(const struct svl_drive *drive, unsigned number)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    const struct svl_manual_homing homing = svl_drive_manual_homing(drive, number);
    cJSON *json = cJSON_CreateObject();
    svl_json_add_word(
        json, "method_key",
        axis->config->settings.operation.mode == SVL_MODE_PROFILE
            ? svl_key_of_member(drive->model, SVL_AREA_COMMAND,
                                offsetof(struct svl_commands, homing_method))
            : key_of(drive->model, offsetof(struct svl_axis_settings, homing.method)));
    add_rpm(json, "fast_rpm", homing.plan.fast_rad_s);
    add_rpm(json, "slow_rpm", homing.plan.slow_rad_s);
    svl_json_add_word(json, "objection",
                      homing.objection != SVL_HOMING_NO_OBJECTION
                          ? svl_homing_objection_words(homing.objection).text
                          : NULL);
    cJSON_AddBoolToObject(json, "homed", axis->origin.is_set);
    return json;
}

static void add_control(cJSON *json, const struct svl_manual *manual)
{
    const bool by_host = manual->holder >= SVL_FIRST_HOST_OPERATOR;
    svl_json_add_word(json, "holder", HOLDERS[by_host ? SVL_FIRST_HOST_OPERATOR : manual->holder]);
    svl_json_add_number_if(json, "operator", by_host && !manual->leaving,
                           manual->holder - SVL_FIRST_HOST_OPERATOR);
    cJSON_AddBoolToObject(json, "enabled", manual->enable);
    svl_json_add_word(json, "task", TASKS[manual->task]);
    svl_json_add_word(json, "outcome", OUTCOMES[manual->outcome]);
    cJSON_AddNumberToObject(json, "segment", manual->leg);
    cJSON_AddNumberToObject(json, "cycles_done", manual->cycles_done);
}

cJSON *svl_manual_json(const struct svl_node *node, unsigned axis)
{
    const struct svl_channel *channel = &node->drive.channels[axis];
    const struct svl_axis_settings *settings = &channel->axis.config->settings;
    struct svl_signals signals;
    svl_drive_observe(&node->drive, axis, &signals);
    cJSON *json = cJSON_CreateObject();
    add_control(json, &channel->manual);
    svl_json_add_rounded(json, "uptime_s", signals.uptime_ms / 1000.0);
    cJSON_AddNumberToObject(json, "position_rev",
                            (double)signals.position_counts / settings->motor.counts_per_turn);
    cJSON_AddNumberToObject(
        json, "position_units",
        (double)svl_counts_to_units(&channel->axis, channel->axis.feedback.position_counts));
    add_rpm(json, "speed_rpm", signals.speed_rad_s);
    svl_json_add_rounded(json, "torque_pct", 100.0 * signals.torque_pu);
    add_rpm(json, "jog_rpm", settings->speed.jog_rad_s);
    add_rpm(json, "max_rpm", settings->motor.max_speed_rad_s);
    cJSON_AddItemToObject(json, "table", table_json(node->model, &settings->segments));
    cJSON_AddItemToObject(json, "homing", homing_json(&node->drive, axis));
    return json;
}
