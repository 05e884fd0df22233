#include "host/tuning/bode_plot.h"

#include "host/plot/figure.h"

enum {
    GAIN_HEIGHT = 190,
    PHASE_HEIGHT = 130,
    VALUE_STEPS = 8,
};

static const double LOWEST_DB = -60;

static void annotate(const struct svl_figure *figure, double hz, bool at_top, const char *what,
                     double value, const char *unit)
{
    char text[64];
    if (hz >= figure->x.low) {
        (void)snprintf(text, sizeof text, "%s %.1f%s", what, value, unit);
        svl_figure_mark(figure, "step", hz);
        svl_figure_note(figure, hz, at_top, text);
    }
}

static void annotate_bode(const struct svl_figure *figure, const struct svl_bode *bode,
                          bool of_phase)
{
    const struct svl_margins *margins = bode->margins;
    if (margins != NULL && margins->stable && of_phase) {
        annotate(figure, margins->phase_hz, true, "phase margin", margins->phase_deg, "°");
    } else if (margins != NULL && margins->stable) {
        annotate(figure, margins->gain_hz, true, "gain margin", margins->gain_db, " dB");
    }
    for (int peaks = 0; bode->modes != NULL && !of_phase && peaks < 2; peaks++) {
        const struct svl_modes *modes =
            peaks ? &bode->modes->resonances : &bode->modes->antiresonances;
        for (size_t i = 0; i < modes->count; i++) {
            annotate(figure, modes->list[i].hz, peaks, peaks ? "resonance" : "antiresonance",
                     modes->list[i].hz, " Hz");
        }
    }
}

static struct svl_scale gain_scale(const struct svl_bode *bode)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t line = 0; line < bode->count; line++) {
        const struct svl_curve *curve = bode->lines[line].curve;
        for (size_t i = 0; i < curve->count; i++) {
            if (curve->hz[i] >= SVL_LOWEST_MEASURED_HZ) {
                low = fmin(low, svl_decibels(curve->value[i]));
                high = fmax(high, svl_decibels(curve->value[i]));
            }
        }
    }
    return svl_scale_between(fmax(low - 6, LOWEST_DB), high + 8, VALUE_STEPS);
}

static void write_figure(FILE *file, const struct svl_bode *bode, bool of_phase,
                         const char *caption)
{
    const struct svl_scale phases = {
        .low = bode->least_deg, .high = bode->least_deg + 360, .step = 90};
    const struct svl_figure figure = {
        .file = file,
        .x = svl_scale_logarithmic(SVL_LOWEST_MEASURED_HZ, SVL_HIGHEST_MEASURED_HZ),
        .y = of_phase ? phases : gain_scale(bode),
        .x_unit = "Hz",
        .height = of_phase ? PHASE_HEIGHT : GAIN_HEIGHT,
    };
    svl_figure_caption(&figure, caption);
    for (size_t line = 0; line < bode->count; line++) {
        svl_figure_legend(&figure, bode->lines[line].colour, bode->lines[line].name, "");
    }
    svl_figure_open(&figure);
    for (size_t line = 0; line < bode->count; line++) {
        const struct svl_curve *curve = bode->lines[line].curve;
        svl_figure_begin_curve(&figure, bode->lines[line].colour);
        for (size_t i = 0; i < curve->count; i++) {
            const double deg =
                phases.low + fmod(svl_phase_deg(curve->value[i]) - phases.low + 360, 360);
            if (curve->hz[i] >= figure.x.low) {
                svl_figure_point(&figure, curve->hz[i],
                                 of_phase ? deg : svl_decibels(curve->value[i]));
            }
        }
        svl_figure_end_curve(&figure);
    }
    annotate_bode(&figure, bode, of_phase);
    svl_figure_close(&figure);
}

void svl_bode_write(FILE *file, const struct svl_bode *bode)
{
    write_figure(file, bode, false, "dB");
    write_figure(file, bode, true, "degrees");
}
