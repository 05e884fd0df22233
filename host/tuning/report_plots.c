/* The part of a report's JSON from which a page draws its own plots and tables. */
#include "host/setup/keys.h"
#include "host/tuning/report.h"

enum {
    STEP_POINTS = 400
};

static const double DEGREES = 180 / M_PI;
/* A step is watched for so many periods of the slower loop's crossover. */
static const double STEP_PERIODS = 2;

static void add_value(cJSON *list, double value)
{
    cJSON_AddItemToArray(list, cJSON_CreateNumber(round(1e4 * value) / 1e4));
}

static void add_curve(cJSON *parent, const char *key, const struct svl_curve *curve)
{
    cJSON *json = cJSON_AddObjectToObject(parent, key);
    cJSON *hz = cJSON_AddArrayToObject(json, "hz");
    cJSON *gain = cJSON_AddArrayToObject(json, "gain_db");
    cJSON *phase = cJSON_AddArrayToObject(json, "phase_deg");
    for (size_t i = 0; i < curve->count; i++) {
        if (curve->hz[i] >= SVL_LOWEST_MEASURED_HZ) {
            add_value(hz, curve->hz[i]);
            add_value(gain, svl_decibels(curve->value[i]));
            add_value(phase, svl_phase_deg(curve->value[i]));
        }
    }
}

static void add_step(cJSON *parent, const struct svl_curve *closed_loop, double duration_s)
{
    cJSON *json = cJSON_AddObjectToObject(parent, "step");
    cJSON *times = cJSON_AddArrayToObject(json, "time_ms");
    cJSON *values = cJSON_AddArrayToObject(json, "speed_pct");
    for (int i = 0; i <= STEP_POINTS; i++) {
        /* Closer at the start, where a fast loop does everything. */
        const double time_s = duration_s * pow((double)i / STEP_POINTS, 2);
        add_value(times, 1000 * time_s);
        add_value(values, 100 * svl_curve_step_response(closed_loop, time_s));
    }
}

static void add_move(cJSON *parent, const struct svl_move_trace *trace, double duration_s)
{
    cJSON *json = cJSON_AddObjectToObject(parent, "move");
    cJSON *times = cJSON_AddArrayToObject(json, "time_ms");
    cJSON *errors = cJSON_AddArrayToObject(json, "error_deg");
    for (size_t i = 0; i < trace->count; i++) {
        add_value(times, 1000 * (trace->samples[i].time_s - duration_s));
        add_value(errors, DEGREES * trace->samples[i].error_rad);
    }
}

static void add_portrait(cJSON *plots, const char *key, const struct svl_portrait *portrait,
                         const struct svl_study *study, double step_s)
{
    cJSON *json = cJSON_AddObjectToObject(plots, key);
    cJSON_AddBoolToObject(json, "measured", portrait->measured);
    add_curve(json, "open_loop", &portrait->open_loop);
    if (portrait->margins.stable) {
        add_curve(json, "closed_loop", &portrait->closed_loop);
        add_step(json, &portrait->closed_loop, step_s);
    }
    if (portrait->trace.count > 0) {
        add_move(json, &portrait->trace, study->mover.duration_s);
    }
}

static double step_duration_s(const struct svl_portrait *portrait)
{
    const double hz = fmax(portrait->margins.crossover_hz, SVL_LOWEST_MEASURED_HZ);
    return portrait->margins.stable ? STEP_PERIODS / hz : 0;
}

cJSON *svl_change_json(const struct svl_model *model, const struct svl_change *change)
{
    const struct svl_parameter *row = change->entry.row;
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "key", svl_key_name(model, change->entry).text);
    cJSON_AddStringToObject(json, "name", row->name);
    cJSON_AddStringToObject(json, "unit", row->unit);
    cJSON_AddRawToObject(json, "before", svl_key_format(row, change->before).text);
    cJSON_AddRawToObject(json, "after", svl_key_format(row, change->after).text);
    return json;
}

static void add_tables(const struct svl_report *self, cJSON *root)
{
    cJSON *rows = cJSON_AddArrayToObject(root, "rows");
    for (const struct svl_report_row *row = self->rows; row < self->rows + self->row_count; row++) {
        const char *const cells[] = {row->label, row->values[0], row->values[1]};
        if (row->label[0] != '\0') {
            cJSON_AddItemToArray(rows, cJSON_CreateStringArray(cells, SVL_COUNT_OF(cells)));
        }
    }
    cJSON *changes = cJSON_AddArrayToObject(root, "parameters");
    for (struct svl_change change = {0};
         self->tuned && svl_gains_next_change(self->session, &change);) {
        cJSON_AddItemToArray(changes, svl_change_json(self->session->node->model, &change));
    }
}

void svl_report_add_plots(const struct svl_report *self, cJSON *root)
{
    const struct svl_study *study = self->study;
    const double step_s = fmax(step_duration_s(&study->before), step_duration_s(&study->after));
    add_tables(self, root);
    cJSON *plots = cJSON_AddObjectToObject(root, "plots");
    add_curve(plots, "mechanics", &study->survey.mechanics);
    add_portrait(plots, "before", &study->before, study, step_s);
    if (self->tuned) {
        add_portrait(plots, "after", &study->after, study, step_s);
        cJSON_AddNumberToObject(plots, "band_deg", DEGREES * study->mover.band_rad);
    }
}
