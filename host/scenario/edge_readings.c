#include "host/scenario/edge_readings.h"

#include <stddef.h>

static struct svl_edge last_edge(const struct svl_edges *edges, unsigned terminal, bool on)
{
    const struct svl_edge *edge = svl_edges_recall(edges, terminal, 0);
    if (edge != NULL && edge->on != on) {
        edge = svl_edges_recall(edges, terminal, 1);
    }
    return edge != NULL ? *edge : (struct svl_edge){0};
}

static double count(const struct svl_edges *edges, unsigned terminal)
{
    return edges->counts[terminal];
}

static double width_ns(const struct svl_edges *edges, unsigned terminal)
{
    const struct svl_edge *start = svl_edges_recall(edges, terminal, 1);
    const struct svl_edge *end = svl_edges_recall(edges, terminal, 0);
    return start != NULL ? (double)(end->time_ns - start->time_ns) : 0;
}

static double on_ns(const struct svl_edges *edges, unsigned terminal)
{
    return (double)last_edge(edges, terminal, true).time_ns;
}

static double off_ns(const struct svl_edges *edges, unsigned terminal)
{
    return (double)last_edge(edges, terminal, false).time_ns;
}

static double on_rev(const struct svl_edges *edges, unsigned terminal)
{
    return (double)last_edge(edges, terminal, true).shaft_position /
           (double)SVL_PLANT_UNITS_PER_TURN;
}

static double off_rev(const struct svl_edges *edges, unsigned terminal)
{
    return (double)last_edge(edges, terminal, false).shaft_position /
           (double)SVL_PLANT_UNITS_PER_TURN;
}

const struct svl_edge_reading svl_edge_readings[] = {
    {"edges", "", true, count},
    {"width_ns", "ns", true, width_ns},
    {"on_ns", "ns", true, on_ns},
    {"off_ns", "ns", true, off_ns},
    {"on_rev", "rev", false, on_rev},
    {"off_rev", "rev", false, off_rev},
    {0},
};
