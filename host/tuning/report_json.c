#include "host/setup/keys.h"
#include "host/tuning/modes.h"
#include "host/tuning/report.h"

/* cJSON writes what is not finite as null. */
static void add_figure(cJSON *object, const char *key, double value)
{
    cJSON_AddNumberToObject(object, key, round(1000 * value) / 1000);
}

static void add_modes(cJSON *root, const char *chief_key, const char *list_key,
                      const struct svl_modes *modes)
{
    const struct svl_mode_of_vibration *chief = svl_modes_chief(modes);
    add_figure(root, chief_key, chief != NULL ? chief->hz : NAN);
    cJSON *list = cJSON_AddArrayToObject(root, list_key);
    for (size_t i = 0; i < modes->count; i++) {
        cJSON_AddItemToArray(list, cJSON_CreateNumber(round(1000 * modes->list[i].hz) / 1000));
    }
}

static void add_loops(cJSON *object, const struct svl_portrait *portrait)
{
    const struct svl_margins *speed = &portrait->margins;
    const struct svl_margins *position = &portrait->position_margins;
    const bool stable = speed->stable;
    const bool holds = stable && position->stable;
    cJSON_AddBoolToObject(object, "stable", stable);
    add_figure(object, "phase_margin_deg", stable ? speed->phase_deg : NAN);
    add_figure(object, "gain_margin_db", stable ? speed->gain_db : NAN);
    add_figure(object, "crossover_hz", speed->crossover_hz);
    add_figure(object, "bandwidth_hz",
               stable ? svl_curve_bandwidth_hz(&portrait->closed_loop) : NAN);
    add_figure(object, "peak_db", stable ? svl_curve_peak_db(&portrait->closed_loop) : NAN);
    cJSON_AddBoolToObject(object, "position_stable", holds);
    add_figure(object, "position_phase_margin_deg", holds ? position->phase_deg : NAN);
    add_figure(object, "position_gain_margin_db", holds ? position->gain_db : NAN);
}

static void add_curve(cJSON *root, const char *key, const struct svl_curve *curve)
{
    cJSON *list = cJSON_AddArrayToObject(root, key);
    for (size_t i = 0; i < curve->count; i++) {
        if (curve->hz[i] >= SVL_LOWEST_MEASURED_HZ) {
            cJSON *point = cJSON_CreateObject();
            add_figure(point, "hz", curve->hz[i]);
            add_figure(point, "gain_db", svl_decibels(curve->value[i]));
            add_figure(point, "phase_deg", svl_phase_deg(curve->value[i]));
            cJSON_AddItemToArray(list, point);
        }
    }
}

static void add_tuning(cJSON *root, const struct svl_report *self)
{
    const struct svl_study *study = self->study;
    add_loops(root, &study->after);
    add_figure(root, "settling_ms_before", 1000 * study->before.settling.time_s);
    add_figure(root, "settling_ms_after", 1000 * study->after.settling.time_s);
    cJSON_AddBoolToObject(root, "settled_before", study->before.settling.settled);
    add_loops(cJSON_AddObjectToObject(root, "before"), &study->before);
    cJSON *changes = cJSON_AddObjectToObject(root, "changes");
    for (struct svl_change change = {0}; svl_gains_next_change(self->session, &change);) {
        cJSON_AddRawToObject(changes, svl_key_name(self->session->node->model, change.entry).text,
                             svl_key_format(change.entry.row, change.after).text);
    }
}

cJSON *svl_report_json(const struct svl_report *self)
{
    const struct svl_study *study = self->study;
    cJSON *root = cJSON_CreateObject();
    add_figure(root, "inertia_ratio", study->survey.inertia_ratio);
    add_modes(root, "resonance_hz", "resonances_hz", &study->survey.resonances);
    add_modes(root, "antiresonance_hz", "antiresonances_hz", &study->survey.antiresonances);
    add_figure(root, "travel_turns", self->session->farthest_rad / (2 * M_PI));
    if (self->tuned) {
        add_tuning(root, self);
    } else {
        add_loops(root, &study->before);
        add_curve(root, "mechanics", &study->survey.mechanics);
        add_curve(root, "open_loop", &study->before.open_loop);
        if (study->before.margins.stable) {
            add_curve(root, "closed_loop", &study->before.closed_loop);
        }
    }
    return root;
}

void svl_report_print_json(const struct svl_report *self)
{
    cJSON *root = svl_report_json(self);
    char *text = cJSON_PrintUnformatted(root);
    puts(text);
    cJSON_free(text);
    cJSON_Delete(root);
}
