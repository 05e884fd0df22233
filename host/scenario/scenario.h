/*
 * A scenario file, read and checked whole: its machine, its steps and what it traces. Once it has
 * loaded, only the drives' own behaviour can make it fail. docs/scenarios.md describes the file.
 */
#pragma once

#include "host/scenario/gauge.h"

struct svl_scenario {
    struct svl_arena arena;
    const char *path;
    const char *name; /* the file's own `name`, or else its path */
    struct svl_assembly assembly;
    struct svl_step *steps;
    size_t step_count;
    struct svl_gauge *traced;
    size_t traced_count;
    int64_t trace_period_ticks;
};

/* Into a zeroed scenario, which must not be moved afterwards. Free it after a failure too. */
bool svl_scenario_load(struct svl_scenario *self, const char *path, struct svl_error *error);

/* Adds a signal to those traced, unless it is there already. */
void svl_scenario_trace(struct svl_scenario *self, const struct svl_gauge *gauge);

void svl_scenario_free(struct svl_scenario *self);
