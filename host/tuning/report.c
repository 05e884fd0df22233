#include "host/tuning/report.h"

#include <stdarg.h>
#include <string.h>

#include "host/setup/keys.h"

typedef char cell[sizeof((struct svl_report_row){0}.values[0])];

__attribute__((format(printf, 2, 3))) static void append(cell text, const char *format, ...)
{
    const size_t length = strlen(text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text + length, sizeof(cell) - length, format, arguments);
    va_end(arguments);
}

static void tell_stability(const struct svl_portrait *portrait, cell text)
{
    append(text, "%s", portrait->margins.stable ? "stable" : "UNSTABLE");
}

static void tell_margin(const struct svl_portrait *portrait, cell text, double margin,
                        const char *unit, double hz)
{
    if (!portrait->margins.stable) {
        append(text, "none");
    } else if (isinf(margin)) {
        append(text, "no crossover");
    } else {
        append(text, "%.1f %s at %.1f Hz", margin, unit, hz);
    }
}

static void tell_phase_margin(const struct svl_portrait *portrait, cell text)
{
    tell_margin(portrait, text, portrait->margins.phase_deg, "deg", portrait->margins.phase_hz);
}

static void tell_gain_margin(const struct svl_portrait *portrait, cell text)
{
    tell_margin(portrait, text, portrait->margins.gain_db, "dB", portrait->margins.gain_hz);
}

static void tell_bandwidth(const struct svl_portrait *portrait, cell text)
{
    if (portrait->margins.stable) {
        append(text, "%.1f Hz, peak %.1f dB", svl_curve_bandwidth_hz(&portrait->closed_loop),
               svl_curve_peak_db(&portrait->closed_loop));
    } else {
        append(text, "none");
    }
}

static void tell_position_loop(const struct svl_portrait *portrait, cell text)
{
    const struct svl_margins *margins = &portrait->position_margins;
    if (portrait->margins.stable && margins->stable) {
        append(text, "%.1f deg, %.1f dB", margins->phase_deg, margins->gain_db);
    } else {
        append(text, "UNSTABLE");
    }
}

static void tell_settling(const struct svl_portrait *portrait, cell text)
{
    if (portrait->settling.settled) {
        append(text, "%.1f ms", 1000 * portrait->settling.time_s);
    } else {
        append(text, "does not settle");
    }
}

static const struct {
    const char *label;
    void (*tell)(const struct svl_portrait *portrait, cell text);
    bool needs_moves;
} FIGURES[] = {
    {"Speed loop", tell_stability, false},        {"Phase margin", tell_phase_margin, false},
    {"Gain margin", tell_gain_margin, false},     {"Bandwidth", tell_bandwidth, false},
    {"Position loop", tell_position_loop, false}, {"Settling", tell_settling, true},
};

static struct svl_report_row *add_row(struct svl_report *self, const char *label)
{
    self->rows[self->row_count] = (struct svl_report_row){.label = label};
    return &self->rows[self->row_count++];
}

static void add_modes(struct svl_report *self, const char *label, const struct svl_modes *modes)
{
    char *text = add_row(self, label)->values[0];
    for (size_t i = 0; i < modes->count; i++) {
        append(text, "%s%.1f Hz (%+.0f dB)", i > 0 ? ", " : "", modes->list[i].hz,
               modes->list[i].height_db);
    }
    append(text, "%s", modes->count == 0 ? "none" : "");
}

void svl_report_compose(struct svl_report *self)
{
    const struct svl_study *study = self->study;
    append(add_row(self, "Inertia ratio")->values[0], "%.2f", study->survey.inertia_ratio);
    add_modes(self, "Antiresonance", &study->survey.antiresonances);
    add_modes(self, "Resonance", &study->survey.resonances);
    if (self->tuned) {
        append(add_row(self, "Standard move")->values[0],
               "%.3g turns in %.0f ms, to within %.2g deg", study->mover.distance_rad / (2 * M_PI),
               1000 * study->mover.duration_s, study->mover.band_rad * 180 / M_PI);
        struct svl_report_row *heads = add_row(self, "");
        append(heads->values[0], "before");
        append(heads->values[1], "after");
    }
    for (size_t i = 0; i < SVL_COUNT_OF(FIGURES); i++) {
        if (self->tuned || !FIGURES[i].needs_moves) {
            struct svl_report_row *row = add_row(self, FIGURES[i].label);
            FIGURES[i].tell(&study->before, row->values[0]);
            if (self->tuned) {
                FIGURES[i].tell(&study->after, row->values[1]);
            }
        }
    }
}

void svl_report_write_options(const struct svl_report *self, FILE *file)
{
    const char *gap = "";
    for (struct svl_change change = {0}; svl_gains_next_change(self->session, &change); gap = " ") {
        const struct svl_key_text key = svl_key_name(self->session->node->model, change.entry);
        /* Some shells take brackets for a pattern. */
        const char *quote = strchr(key.text, '[') != NULL ? "'" : "";
        (void)fprintf(file, "%s--set %s%s=%s%s", gap, quote, key.text,
                      svl_key_format(change.entry.row, change.after).text, quote);
    }
}

void svl_report_print(const struct svl_report *self)
{
    for (size_t i = 0; i < self->row_count; i++) {
        const struct svl_report_row *row = &self->rows[i];
        printf("%s%-15s%-*s%s\n", row->label[0] == '\0' ? "\n" : "", row->label,
               row->values[1][0] != '\0' ? 27 : 0, row->values[0], row->values[1]);
    }
    if (!self->tuned) {
        return;
    }
    printf("\nChanges\n");
    int width = 0;
    const struct svl_model *model = self->session->node->model;
    for (struct svl_change change = {0}; svl_gains_next_change(self->session, &change);) {
        width = (int)fmax(width, (double)strlen(svl_key_name(model, change.entry).text));
    }
    for (struct svl_change change = {0}; svl_gains_next_change(self->session, &change);) {
        const struct svl_parameter *row = change.entry.row;
        printf("  %-*s %8s -> %-8s %s%s%s\n", width, svl_key_name(model, change.entry).text,
               svl_key_format(row, change.before).text, svl_key_format(row, change.after).text,
               row->name, row->unit[0] != '\0' ? ", " : "", row->unit);
    }
    printf("\n");
    svl_report_write_options(self, stdout);
    printf("\n");
}
