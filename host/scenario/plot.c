#include "host/scenario/plot.h"

#include <string.h>

#include "host/files/escape.h"
#include "host/scenario/chart.h"

enum {
    MARKS_SHOWN_UNFOLDED = 24
};

static void write_heading(FILE *file, const struct svl_outcome *outcome)
{
    const char *verdict = outcome->passed ? "passed" : "failed";
    (void)fputs("<header><h2>", file);
    svl_write_markup(file, outcome->name);
    (void)fprintf(file, "</h2><span class=\"verdict %s\">%s</span></header>\n<p class=\"about\">",
                  verdict, verdict);
    if (strcmp(outcome->name, outcome->path) != 0) {
        svl_write_markup(file, outcome->path);
        (void)fputs(" &middot; ", file);
    }
    (void)fprintf(file, "%.3f s simulated</p>\n", outcome->simulated_s);
    if (!outcome->passed) {
        (void)fputs("<p class=\"cause\">", file);
        svl_write_markup(file, outcome->failure.message);
        (void)fputs("</p>\n", file);
    }
}

static void write_timeline(FILE *file, const struct svl_chronicle *chronicle)
{
    (void)fprintf(file, "<details%s><summary>Steps and alarms</summary>\n<table>\n",
                  chronicle->mark_count <= MARKS_SHOWN_UNFOLDED ? " open" : "");
    (void)fputs("<tr><th>Time, s</th><th>Line</th><th></th></tr>\n", file);
    for (size_t i = 0; i < chronicle->mark_count; i++) {
        const struct svl_mark *mark = &chronicle->marks[i];
        /* With a precision of 0, a line of 0 prints as nothing. */
        (void)fprintf(file, "<tr class=\"%s\"><td>%.3f</td><td>%.0d</td><td>",
                      svl_mark_class(mark->kind), mark->time_s, mark->line);
        svl_write_markup(file, mark->text);
        (void)fputs("</td></tr>\n", file);
    }
    if (chronicle->marks_left_out > 0) {
        (void)fprintf(file, "<tr><td></td><td></td><td>%zu more are not shown</td></tr>\n",
                      chronicle->marks_left_out);
    }
    (void)fputs("</table></details>\n", file);
}

void svl_plot_add(FILE *file, const struct svl_scenario *scenario,
                  const struct svl_chronicle *chronicle, const struct svl_outcome *outcome)
{
    (void)fputs("<section>\n", file);
    write_heading(file, outcome);
    svl_charts_write(file, scenario, chronicle, outcome->simulated_s);
    write_timeline(file, chronicle);
    (void)fputs("</section>\n", file);
}
