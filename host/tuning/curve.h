/* A frequency response as points, and what control theory reads from one. */
#pragma once

#include <complex.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

enum {
    SVL_CURVE_POINTS = 640
};

/* By rising frequency, and so close that straight lines may join the points. */
struct svl_curve {
    size_t count;
    double hz[SVL_CURVE_POINTS];
    double complex value[SVL_CURVE_POINTS];
};

/* Each is the worst of all crossovers, in either direction. With none, it is infinite at 0 Hz. */
struct svl_margins {
    bool stable;
    double phase_deg;
    double phase_hz;
    double gain_db;
    double gain_hz;
    double crossover_hz; /* the first */
    double distance;     /* the least, from -1 */
};

static inline double svl_decibels(double complex value)
{
    return 20 * log10(cabs(value));
}

static inline double svl_phase_deg(double complex value)
{
    return carg(value) * 180 / M_PI;
}

static inline double svl_squared(double complex value)
{
    return creal(value) * creal(value) + cimag(value) * cimag(value);
}

/* A point beyond the curve's room is dropped. */
void svl_curve_add(struct svl_curve *self, double hz, double complex value);

/* Adds points up to this one, a few percent apart, on the line that a Bode plot would draw. */
void svl_curve_extend(struct svl_curve *self, double hz, double complex value);

/* Of an open loop that starts far above 1, lags there by less than 270°, and has no unstable pole.
 */
struct svl_margins svl_curve_margins(const struct svl_curve *loop);

/* L / (1 + L). */
void svl_curve_close(const struct svl_curve *loop, struct svl_curve *closed);

/* Where a closed loop first falls below -3 dB. */
double svl_curve_bandwidth_hz(const struct svl_curve *closed);

double svl_curve_peak_db(const struct svl_curve *self);

/* What a stable closed loop puts out, this long after its input has stepped from 0 to 1. */
double svl_curve_step_response(const struct svl_curve *closed, double time_s);
