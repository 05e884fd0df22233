/*
 * A scenario's signals as inline SVG: one panel for each unit, stacked on a common time axis, with
 * a line through all of them for each mark. The colours and the read-out are in plot.html.
 */
#pragma once

#include <stdio.h>

#include "host/scenario/chronicle.h"
#include "host/scenario/scenario.h"

void svl_charts_write(FILE *file, const struct svl_scenario *scenario,
                      const struct svl_chronicle *chronicle, double duration_s);

/* The CSS class of a kind of mark. */
const char *svl_mark_class(enum svl_mark_kind kind);
