/* One or two curves as two figures of a plot page: the gain, and below it the phase. */
#pragma once

#include <stdio.h>

#include "host/tuning/survey.h"

struct svl_bode_line {
    const struct svl_curve *curve;
    const char *name;
    unsigned colour;
};

struct svl_bode {
    struct svl_bode_line lines[2];
    size_t count;
    double least_deg;                  /* the phase is drawn in the turn from here up */
    const struct svl_margins *margins; /* these two are marked, unless NULL */
    const struct svl_survey *modes;
};

void svl_bode_write(FILE *file, const struct svl_bode *bode);
