/*
 * Plays a list of scenarios, several at a time if asked. The results, the log and the reports come
 * out in the list's order, and are the same for any number of jobs.
 */
#pragma once

#include <stdio.h>

#include "host/scenario/outcome.h"
#include "host/scenario/scenario.h"

struct svl_programme {
    struct svl_scenario *scenarios;
    struct svl_outcome *outcomes;
    size_t count;
    FILE *trace; /* either may be NULL */
    FILE *plot;
};

/* False if the jobs could not be started, or their output not be kept. */
bool svl_programme_play(const struct svl_programme *self, size_t jobs, struct svl_error *error);
