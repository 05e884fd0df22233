/*
 * Plays a scenario: powers its drives up, takes its steps in order until one fails, and samples its
 * signals as time passes. Time is 0 when the drives are ready. Watching changes no result.
 */
#pragma once

#include "host/scenario/chronicle.h"
#include "host/scenario/outcome.h"
#include "host/scenario/trace.h"

/* Who is told of the run. The trace and the chronicle may be NULL. */
struct svl_audience {
    struct svl_log *log;
    struct svl_trace *trace;
    struct svl_chronicle *chronicle;
};

struct svl_player {
    struct svl_scenario *scenario;
    struct svl_audience audience;
    int64_t ticks;
    double *values;                  /* one for each traced signal */
    const struct svl_alarm **alarms; /* the one that each drive last showed */
};

/* Once for each scenario. The outcome's name and path are the scenario's own. */
void svl_play(struct svl_scenario *scenario, struct svl_audience audience,
              struct svl_outcome *outcome);

/* For steps: */

void svl_player_advance(struct svl_player *self, int64_t ticks);

double svl_player_time_s(const struct svl_player *self);

struct svl_node *svl_player_node(const struct svl_player *self, size_t drive);
