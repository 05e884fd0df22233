/* A scenario's section of the plot page: its verdict, its charts, and its steps and alarms. */
#pragma once

#include <stdio.h>

#include "host/scenario/chronicle.h"
#include "host/scenario/outcome.h"
#include "host/scenario/scenario.h"

void svl_plot_add(FILE *file, const struct svl_scenario *scenario,
                  const struct svl_chronicle *chronicle, const struct svl_outcome *outcome);
