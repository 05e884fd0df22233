/* What a scenario can ask about the last edges of an output terminal, as in `DO1.width_ns`. */
#pragma once

#include "sim/edges.h"

struct svl_edge_reading {
    const char *name;
    const char *unit;
    bool is_whole;
    double (*read)(const struct svl_edges *edges, unsigned terminal); /* 0 without such an edge */
};

/* It ends with one that has no name. */
extern const struct svl_edge_reading svl_edge_readings[];
