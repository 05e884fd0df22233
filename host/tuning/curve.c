#include "host/tuning/curve.h"

static const double WIDEST_STEP = 0.03;

void svl_curve_add(struct svl_curve *self, double hz, double complex value)
{
    if (self->count < SVL_CURVE_POINTS) {
        self->hz[self->count] = hz;
        self->value[self->count++] = value;
    }
}

void svl_curve_extend(struct svl_curve *self, double hz, double complex value)
{
    if (self->count > 0) {
        const double last_hz = self->hz[self->count - 1];
        const double complex last = self->value[self->count - 1];
        const int steps = (int)ceil(log(hz / last_hz) / WIDEST_STEP);
        for (int i = 1; i < steps; i++) {
            const double share = (double)i / steps;
            svl_curve_add(self, last_hz * pow(hz / last_hz, share),
                          last * cpow(value / last, share));
        }
    }
    svl_curve_add(self, hz, value);
}

static double hz_between(const struct svl_curve *self, size_t end, double share)
{
    return self->hz[end - 1] + share * (self->hz[end] - self->hz[end - 1]);
}

static void cross_the_circle(const struct svl_curve *loop, size_t end, struct svl_margins *margins)
{
    const double complex from = loop->value[end - 1];
    const double complex to = loop->value[end];
    const double share = (1 - cabs(from)) / (cabs(to) - cabs(from));
    const double phase_deg = fabs(svl_phase_deg(-(from + share * (to - from))));
    if (margins->crossover_hz == 0) {
        margins->crossover_hz = hz_between(loop, end, share);
    }
    if (phase_deg < margins->phase_deg) {
        margins->phase_deg = phase_deg;
        margins->phase_hz = hz_between(loop, end, share);
    }
}

/* Returns the turns that this adds about -1, clockwise. */
static int cross_the_axis(const struct svl_curve *loop, size_t end, struct svl_margins *margins)
{
    const double complex from = loop->value[end - 1];
    const double complex to = loop->value[end];
    const double share = cimag(from) / (cimag(from) - cimag(to));
    const double real = creal(from + share * (to - from));
    if (real < 0 && fabs(svl_decibels(real)) < margins->gain_db) {
        margins->gain_db = fabs(svl_decibels(real));
        margins->gain_hz = hz_between(loop, end, share);
    }
    if (real >= -1) {
        return 0;
    }
    return cimag(to) > 0 ? 1 : -1;
}

struct svl_margins svl_curve_margins(const struct svl_curve *loop)
{
    struct svl_margins margins = {.phase_deg = INFINITY, .gain_db = INFINITY};
    double nearest = INFINITY;
    int turns = cimag(loop->value[0]) > 0 ? 1 : 0;
    for (size_t i = 1; i < loop->count; i++) {
        const double complex from = loop->value[i - 1];
        const double complex to = loop->value[i];
        if ((svl_squared(from) > 1) != (svl_squared(to) > 1)) {
            cross_the_circle(loop, i, &margins);
        }
        if ((cimag(from) > 0) != (cimag(to) > 0)) {
            turns += cross_the_axis(loop, i, &margins);
        }
        nearest = svl_squared(1 + to) < nearest ? svl_squared(1 + to) : nearest;
    }
    margins.stable = turns == 0 && svl_squared(loop->value[loop->count - 1]) < 1;
    margins.distance = sqrt(nearest);
    return margins;
}

void svl_curve_close(const struct svl_curve *loop, struct svl_curve *closed)
{
    closed->count = loop->count;
    for (size_t i = 0; i < loop->count; i++) {
        const double complex divisor = 1 + loop->value[i];
        closed->hz[i] = loop->hz[i];
        closed->value[i] = loop->value[i] * conj(divisor) / svl_squared(divisor);
    }
}

double svl_curve_bandwidth_hz(const struct svl_curve *closed)
{
    for (size_t i = 1; i < closed->count; i++) {
        const double from = cabs(closed->value[i - 1]);
        const double to = cabs(closed->value[i]);
        if (from >= M_SQRT1_2 && to < M_SQRT1_2) {
            return hz_between(closed, i, (from - M_SQRT1_2) / (from - to));
        }
    }
    return NAN;
}

double svl_curve_peak_db(const struct svl_curve *self)
{
    double peak = 0;
    for (size_t i = 0; i < self->count; i++) {
        peak = svl_squared(self->value[i]) > peak ? svl_squared(self->value[i]) : peak;
    }
    return 10 * log10(peak);
}

/* 2/π ∫ Re T(ω) sin(ωt) / ω dω. Below the curve T is taken as constant, and above it as zero. */
double svl_curve_step_response(const struct svl_curve *closed, double time_s)
{
    const double longest_piece_rad = 0.5;
    double sum = 0;
    for (size_t i = 0; i < closed->count; i++) {
        const double from_rad = i > 0 ? 2 * M_PI * closed->hz[i - 1] * time_s : 0;
        const double span_rad = 2 * M_PI * closed->hz[i] * time_s - from_rad;
        const double from_value = creal(closed->value[i > 0 ? i - 1 : 0]);
        const int pieces = (int)ceil(span_rad / longest_piece_rad);
        for (int piece = 0; piece < pieces; piece++) {
            const double share = (piece + 0.5) / pieces;
            const double rad = from_rad + share * span_rad;
            const double value = from_value + share * (creal(closed->value[i]) - from_value);
            sum += value * sin(rad) / rad * span_rad / pieces;
        }
    }
    return 2 / M_PI * sum;
}
