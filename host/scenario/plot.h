/* The plot page: one HTML file that needs nothing else, with a section for each scenario. */
#pragma once

#include <stdio.h>

#include "host/scenario/chronicle.h"
#include "host/scenario/outcome.h"
#include "host/scenario/scenario.h"

void svl_plot_begin(FILE *file);

void svl_plot_add(FILE *file, const struct svl_scenario *scenario,
                  const struct svl_chronicle *chronicle, const struct svl_outcome *outcome);

void svl_plot_end(FILE *file);
