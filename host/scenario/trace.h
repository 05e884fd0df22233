/*
 * The CSV trace, written as the run goes, so that its length costs no memory.
 *
 * Several scenarios share one table: it has every column that any of them traces, a cell is empty
 * where its scenario does not, and a last column names the scenario's file.
 */
#pragma once

#include <stdio.h>

#include "host/scenario/scenario.h"

struct svl_trace {
    struct svl_arena arena;
    FILE *file;
    struct svl_trace_column *columns;
    size_t column_count;
    bool is_shared;
    const struct svl_scenario *scenario;
};

/* The scenarios must outlive the trace. */
void svl_trace_init(struct svl_trace *self, FILE *file, const struct svl_scenario *scenarios,
                    size_t count);

/* Writes the header row, to any file. */
void svl_trace_head(const struct svl_trace *self, FILE *file);

/* The rows that follow are this scenario's. */
void svl_trace_select(struct svl_trace *self, const struct svl_scenario *scenario);

/* One value for each of the scenario's traced signals. */
void svl_trace_row(const struct svl_trace *self, double time_s, const double *values);

void svl_trace_free(struct svl_trace *self);
