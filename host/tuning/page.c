#include "host/tuning/page.h"

#include "host/files/escape.h"
#include "host/plot/figure.h"
#include "host/plot/frame.h"
#include "host/setup/keys.h"
#include "host/tuning/bode_plot.h"

enum {
    COLOUR_NOW = 0,
    COLOUR_BEFORE = 1,
    COLOUR_MECHANICS = 2,
    WHOLE_MOVE_HEIGHT = 190,
    CLOSE_UP_HEIGHT = 130,
    VALUE_STEPS = 8,
    TIME_STEPS = 14,
};

static const double DEGREES = 180 / M_PI;
static const double CLOSE_UP_BANDS = 10;

static void open_section(FILE *file, const char *title, const char *about)
{
    (void)fprintf(
        file, "<section class=\"tuning\"><header><h2>%s</h2></header>\n<p class=\"about\">%s</p>\n",
        title, about);
}

static void write_bode(FILE *file, const struct svl_bode *bode, const char *title,
                       const char *about)
{
    open_section(file, title, about);
    svl_bode_write(file, bode);
    (void)fputs("</section>\n", file);
}

static void write_loops(FILE *file, const struct svl_report *report)
{
    const struct svl_portrait *before = &report->study->before;
    const struct svl_portrait *now = report->tuned ? &report->study->after : before;
    const char *how =
        now->measured ? "measured" : "computed from the mechanics, since it is unstable";
    const char *name = report->tuned ? "after" : how;
    const struct svl_bode open = {
        .lines = {{&now->open_loop, name, COLOUR_NOW},
                  {&before->open_loop, "before, computed", COLOUR_BEFORE}},
        .count = report->tuned ? 2 : 1,
        .least_deg = -270,
        .margins = &now->margins,
    };
    const struct svl_bode closed = {
        .lines = {{&now->closed_loop, name, COLOUR_NOW},
                  {&before->closed_loop, "before, computed", COLOUR_BEFORE}},
        .count = report->tuned && before->margins.stable ? 2 : 1,
        .least_deg = -270,
    };
    write_bode(file, &open, "Open speed loop", "Once round the loop, cut at the torque command.");
    if (now->margins.stable) {
        write_bode(file, &closed, "Closed speed loop", "From the speed command to the speed.");
    }
}

static void write_move_figure(struct svl_figure *figure, const struct svl_study *study,
                              bool of_load, const char *caption)
{
    const struct svl_move_trace *traces[] = {
        [COLOUR_NOW] = &study->after.trace, [COLOUR_BEFORE] = &study->before.trace};
    const unsigned count = study->before.trace.count > 0 ? 2 : 1;
    svl_figure_caption(figure, caption);
    for (unsigned line = 0; line < count; line++) {
        svl_figure_legend(figure, line, line == COLOUR_NOW ? "after" : "before", "");
    }
    svl_figure_open(figure);
    svl_figure_mark(figure, "step", 0);
    svl_figure_level(figure, "passed", DEGREES * study->mover.band_rad);
    svl_figure_level(figure, "passed", -DEGREES * study->mover.band_rad);
    for (unsigned line = 0; line < count; line++) {
        svl_figure_begin_curve(figure, line);
        for (size_t i = 0; i < traces[line]->count; i++) {
            const struct svl_move_sample *sample = &traces[line]->samples[i];
            const double ms = 1000 * (sample->time_s - study->mover.duration_s);
            if (ms <= figure->x.high) {
                svl_figure_point(figure, ms,
                                 DEGREES * (sample->error_rad + (of_load ? sample->swing_rad : 0)));
            }
        }
        svl_figure_end_curve(figure);
    }
    svl_figure_close(figure);
}

static void write_moves(FILE *file, const struct svl_study *study)
{
    const double distance_deg = DEGREES * study->mover.distance_rad;
    const double close_deg = CLOSE_UP_BANDS * DEGREES * study->mover.band_rad;
    const double after_s = study->after.settling.time_s;
    const double before_s = study->before.trace.count > 0 ? study->before.settling.time_s : 0;
    /* A slow old move is cut off, rather than squeeze the new one out of sight. */
    const double shown_s =
        fmax(after_s, fmin(before_s, 0.5 + 5 * after_s)) + study->mover.quiet_s / 2;
    struct svl_figure figure = {
        .file = file,
        .x = svl_scale_between(-1000 * study->mover.duration_s, 1000 * shown_s, TIME_STEPS),
        .y = svl_scale_between(-1.05 * distance_deg, 0.6 * distance_deg, VALUE_STEPS),
        .x_unit = "ms",
        .height = WHOLE_MOVE_HEIGHT,
    };
    open_section(
        file, "Standard move",
        "Distance from the target. The command ends at 0 ms; the dashed lines are the band.");
    write_move_figure(&figure, study, false, "Shaft, degrees");
    figure.y = svl_scale_between(-close_deg, close_deg, VALUE_STEPS);
    figure.height = CLOSE_UP_HEIGHT;
    write_move_figure(&figure, study, false, "Shaft, close up");
    if (study->mover.stiffness_nm_per_rad > 0) {
        write_move_figure(&figure, study, true, "Load, as the torque shows it");
    }
    (void)fputs("</section>\n", file);
}

static void write_row(FILE *file, const char *const *cells, size_t count)
{
    (void)fputs("<tr>", file);
    for (size_t i = 0; i < count; i++) {
        (void)fputs(i == 0 ? "<th>" : "<td>", file);
        svl_write_markup(file, cells[i]);
        (void)fputs(i == 0 ? "</th>" : "</td>", file);
    }
    (void)fputs("</tr>\n", file);
}

static void write_changes(FILE *file, const struct svl_report *report)
{
    open_section(file, "Changes", "In the model's own keys and raw values.");
    (void)fputs(
        "<table>\n<tr><th>Key</th><th>Before</th><th>After</th><th>Unit</th><th></th></tr>\n",
        file);
    for (struct svl_change change = {0}; svl_gains_next_change(report->session, &change);) {
        const struct svl_parameter *row = change.entry.row;
        const struct svl_key_text key = svl_key_name(report->session->node->model, change.entry);
        const struct svl_key_text before = svl_key_format(row, change.before);
        const struct svl_key_text after = svl_key_format(row, change.after);
        const char *const cells[] = {key.text, before.text, after.text, row->unit, row->name};
        write_row(file, cells, SVL_COUNT_OF(cells));
    }
    (void)fputs("</table>\n<pre>", file);
    svl_report_write_options(report, file);
    (void)fputs("</pre></section>\n", file);
}

static void write_summary(FILE *file, const struct svl_report *report)
{
    const bool stable = report->tuned || report->study->before.margins.stable;
    (void)fprintf(file, "<section class=\"tuning\"><header><h2>%s on ",
                  report->session->node->model->name);
    svl_write_markup(file, report->rig != NULL ? report->rig : "its bare motor");
    (void)fprintf(file, ", axis %u</h2><span class=\"verdict %s\">%s</span></header>\n<table>\n",
                  report->session->axis, stable ? "passed" : "failed",
                  report->tuned ? "tuned"
                  : stable      ? "stable"
                                : "unstable");
    for (size_t i = 0; i < report->row_count; i++) {
        const struct svl_report_row *row = &report->rows[i];
        const char *const cells[] = {row->label, row->values[0], row->values[1]};
        write_row(file, cells, report->tuned ? 3 : 2);
    }
    (void)fputs("</table></section>\n", file);
}

void svl_page_write(FILE *file, const struct svl_report *report)
{
    const struct svl_survey *survey = &report->study->survey;
    const struct svl_bode mechanics = {
        .lines = {{&survey->mechanics, "measured", COLOUR_MECHANICS}},
        .count = 1,
        .least_deg = -180,
        .modes = survey,
    };
    svl_plot_begin(file);
    write_summary(file, report);
    if (report->tuned) {
        write_moves(file, report->study);
        write_changes(file, report);
    }
    write_loops(file, report);
    write_bode(file, &mechanics, "Mechanics",
               "From the motor's torque to its speed; 0 dB is 1 rad/s for 1 Nm.");
    svl_plot_end(file);
}

void svl_page_write_failure(FILE *file, const char *cause)
{
    svl_plot_begin(file);
    (void)fputs(
        "<section class=\"tuning\"><header><h2>No result</h2></header>\n<p class=\"cause\">", file);
    svl_write_markup(file, cause);
    (void)fputs("</p></section>\n", file);
    svl_plot_end(file);
}
