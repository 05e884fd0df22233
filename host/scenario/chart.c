#include "host/scenario/chart.h"

#include <math.h>
#include <string.h>

#include "host/files/escape.h"
#include "host/plot/figure.h"

/* In the units of the SVG's view box, which are about a pixel. */
enum {
    ANALOG_HEIGHT = 140,
    SWITCH_HEIGHT = 24,
    LINE_HEIGHT = 13,
    LETTER_WIDTH = 7,
};

enum {
    VALUE_STEPS = 7,
    TIME_STEPS = 14,
    LABEL_ROWS = 3,
};

static const double MARGIN_SHARE = 0.06;
static const double SHORTEST_AXIS_S = 0.001;

struct panel {
    struct svl_figure figure;
    const struct svl_scenario *scenario;
    const struct svl_chronicle *chronicle;
    const struct svl_gauge *leader; /* the first of its signals */
};

const char *svl_mark_class(enum svl_mark_kind kind)
{
    static const char *const classes[] = {
        [SVL_MARK_STEP] = "step", [SVL_MARK_ALARM] = "alarm", [SVL_MARK_FAILURE] = "failure"};
    return classes[kind];
}

/*
 * Signals with no unit have nothing in common, unless they are one parameter of several axes.
 * Switches would hide each other.
 */
static bool share_a_panel(const struct svl_gauge *a, const struct svl_gauge *b)
{
    return a == b || (a->row != NULL && a->row == b->row) ||
           (a->unit[0] != '\0' && !svl_gauge_is_switch(a) && strcmp(a->unit, b->unit) == 0);
}

static bool is_first_of_its_panel(const struct svl_scenario *scenario,
                                  const struct svl_gauge *gauge)
{
    const struct svl_gauge *first = scenario->traced;
    while (!share_a_panel(first, gauge)) {
        first++;
    }
    return first == gauge;
}

/* Steps through the panel's signals, from NULL. */
static const struct svl_gauge *next_gauge(const struct panel *self, const struct svl_gauge *gauge)
{
    const struct svl_gauge *end = self->scenario->traced + self->scenario->traced_count;
    for (gauge = gauge == NULL ? self->scenario->traced : gauge + 1; gauge < end; gauge++) {
        if (share_a_panel(gauge, self->leader)) {
            return gauge;
        }
    }
    return NULL;
}

static const struct svl_envelope *envelope_of(const struct panel *self,
                                              const struct svl_gauge *gauge)
{
    return &self->chronicle->envelopes[gauge - self->scenario->traced];
}

static void fit_values(struct panel *self)
{
    if (svl_gauge_is_switch(self->leader)) {
        self->figure.y = svl_scale_between(0, 1, 1);
        self->figure.height = SWITCH_HEIGHT;
        return;
    }
    double low = INFINITY;
    double high = -INFINITY;
    for (const struct svl_gauge *gauge = NULL; (gauge = next_gauge(self, gauge)) != NULL;) {
        const struct svl_bucket extremes = svl_envelope_extremes(envelope_of(self, gauge));
        low = fmin(low, extremes.low.value);
        high = fmax(high, extremes.high.value);
    }
    const double margin = MARGIN_SHARE * (high - low);
    self->figure.y = svl_scale_between(low - margin, high + margin, VALUE_STEPS);
    self->figure.height = ANALOG_HEIGHT;
}

static void write_legend(const struct panel *self)
{
    svl_figure_caption(&self->figure, self->leader->unit[0] != '\0' ? self->leader->unit : "raw");
    unsigned index = 0;
    for (const struct svl_gauge *gauge = NULL; (gauge = next_gauge(self, gauge)) != NULL;) {
        svl_figure_legend(&self->figure, index++, gauge->name,
                          gauge->row != NULL ? gauge->row->name : "");
    }
}

static void write_mark_lines(const struct panel *self)
{
    for (size_t i = 0; i < self->chronicle->mark_count; i++) {
        const struct svl_mark *mark = &self->chronicle->marks[i];
        svl_figure_mark(&self->figure, svl_mark_class(mark->kind), mark->time_s);
    }
}

static void write_point(const struct panel *self, struct svl_point point)
{
    svl_figure_point(&self->figure, point.time_s, point.value);
}

static void write_curve(const struct panel *self, const struct svl_envelope *envelope,
                        unsigned index)
{
    svl_figure_begin_curve(&self->figure, index);
    write_point(self, envelope->first);
    for (size_t i = 0; i < envelope->count; i++) {
        const struct svl_bucket *bucket = &envelope->buckets[i];
        const bool rises = bucket->low.time_s < bucket->high.time_s;
        write_point(self, rises ? bucket->low : bucket->high);
        if (bucket->low.time_s != bucket->high.time_s) {
            write_point(self, rises ? bucket->high : bucket->low);
        }
    }
    write_point(self, envelope->last);
    svl_figure_end_curve(&self->figure);
}

static void write_panel(struct panel *self)
{
    fit_values(self);
    write_legend(self);
    svl_figure_open(&self->figure);
    write_mark_lines(self);
    unsigned index = 0;
    for (const struct svl_gauge *gauge = NULL; (gauge = next_gauge(self, gauge)) != NULL;) {
        write_curve(self, envelope_of(self, gauge), index++);
    }
    svl_figure_close(&self->figure);
}

/* The lowest row with room, or -1. The top row is kept for what weighs more than a step. */
static int free_row(const double *free_from, double left, enum svl_mark_kind kind)
{
    const int top = kind == SVL_MARK_STEP ? 1 : 0;
    int row = LABEL_ROWS - 1;
    while (row >= top && left < free_from[row]) {
        row--;
    }
    return row >= top ? row : -1;
}

/* A label is the first word of its mark. One with no room is left to the table below the charts. */
static void write_mark_labels(const struct panel *self)
{
    double free_from[LABEL_ROWS] = {0};
    (void)fprintf(self->figure.file, "<svg class=\"labels\" viewBox=\"0 0 %d %d\">\n",
                  SVL_FIGURE_WIDTH, LABEL_ROWS * LINE_HEIGHT + 4);
    for (size_t i = 0; i < self->chronicle->mark_count; i++) {
        const struct svl_mark *mark = &self->chronicle->marks[i];
        char word[24];
        (void)snprintf(word, sizeof word, "%.*s", (int)strcspn(mark->text, " "), mark->text);
        const double x = svl_figure_x(&self->figure, mark->time_s);
        const double width = LETTER_WIDTH * (double)(strlen(word) + 1);
        const bool looks_back = x + width > SVL_FIGURE_WIDTH;
        const double left = looks_back ? x - width : x;
        const int row = free_row(free_from, left, mark->kind);
        if (row < 0) {
            continue;
        }
        free_from[row] = left + width;
        const int y = (row + 1) * LINE_HEIGHT;
        (void)fprintf(self->figure.file,
                      "<g class=\"%s\"><path d=\"M%.1f %dv%d\"/>"
                      "<text x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">",
                      svl_mark_class(mark->kind), x, y + 2, 1 - LINE_HEIGHT,
                      looks_back ? x - 4 : x + 4, y, looks_back ? "end" : "start");
        svl_write_markup(self->figure.file, word);
        (void)fputs("</text><title>", self->figure.file);
        svl_write_markup(self->figure.file, mark->text);
        (void)fputs("</title></g>\n", self->figure.file);
    }
    (void)fputs("</svg>\n", self->figure.file);
}

void svl_charts_write(FILE *file, const struct svl_scenario *scenario,
                      const struct svl_chronicle *chronicle, double duration_s)
{
    struct panel panel = {
        .figure = {.file = file, .x_unit = "s"}, .scenario = scenario, .chronicle = chronicle};
    panel.figure.x = svl_scale_between(0, fmax(duration_s, SHORTEST_AXIS_S), TIME_STEPS);
    write_mark_labels(&panel);
    for (size_t i = 0; i < scenario->traced_count; i++) {
        panel.leader = &scenario->traced[i];
        if (is_first_of_its_panel(scenario, panel.leader)) {
            write_panel(&panel);
        }
    }
}
