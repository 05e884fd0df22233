/*
 * Runs many nodes through a stretch of time in which they do not meet. It takes a few at a time,
 * which stay in the processor's cache meanwhile, and steps their plants side by side.
 */
#pragma once

#include "sim/node.h"

/* Every tick that is due by this time. Each node ends as svl_node_run_until() would leave it. */
void svl_nodes_run_until(struct svl_node *nodes, size_t count, int64_t time_ns);

/* The same, and side by side even where that is no faster. */
void svl_nodes_run_abreast(struct svl_node *nodes, size_t count, int64_t time_ns);
