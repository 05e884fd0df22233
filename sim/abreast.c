#include "sim/abreast.h"

#include "sim/node_tick.h"
#include "sim/plant/lanes.h"
#include "sim/prefetch.h"

enum {
    /* For less, filling the lanes costs more than it saves. */
    FEWEST_NODES = 3,
    SHORTEST_STRETCH_NS = 3 * SVL_TICK_NS,
};

static void leave(struct svl_lanes *lanes, unsigned lane, struct svl_node *node)
{
    if (svl_lanes_hold(lanes, lane)) {
        svl_lanes_leave(lanes, lane, &node->plant);
    }
}

/* In a lane no terminal changes, and no edge is timed by the shaft. */
static bool takes_lane(struct svl_lanes *lanes, unsigned lane, struct svl_node *node)
{
    if (node->actuation.flipping_outputs != 0) {
        return false;
    }
    if (!svl_lanes_hold(lanes, lane) &&
        !(node->actuation.axis[0].gates_on &&
          svl_wiring_inputs(&node->wiring, &node->plant, 1) == node->sample.inputs &&
          svl_lanes_join(lanes, lane, &node->plant, &node->actuation, &node->sample))) {
        return false;
    }
    return svl_lanes_feed(lanes, lane, &node->actuation);
}

/* Returns a bit for each node whose tick was due, and has begun. */
static unsigned step_plants(struct svl_lanes *lanes, struct svl_node *nodes, unsigned count,
                            int64_t time_ns)
{
    unsigned due = 0;
    for (unsigned lane = 0; lane < count; lane++) {
        struct svl_node *node = &nodes[lane];
        if (svl_node_next_tick_ns(node) > time_ns) {
            leave(lanes, lane, node);
            continue;
        }
        due |= SVL_BIT(lane);
        svl_node_pass_time(node);
        if (!takes_lane(lanes, lane, node)) {
            leave(lanes, lane, node);
            svl_node_step_plant(node);
        }
    }
    if (lanes->occupied != 0) {
        svl_lanes_step(lanes);
    }
    return due;
}

static void finish_tick(struct svl_lanes *lanes, unsigned lane, struct svl_node *node)
{
    if (svl_lanes_hold(lanes, lane)) {
        svl_lanes_sample(lanes, lane, &node->plant, &node->actuation, &node->sample);
    }
    svl_node_step_firmware(node);
    if (svl_node_has_new_levels(node) || svl_node_poll_is_due(node)) {
        leave(lanes, lane, node);
        svl_node_note_levels(node);
        if (svl_node_poll_is_due(node)) {
            svl_node_poll(node);
        }
    }
}

/* A little in each round of ticks, so that a millisecond's rounds bring in all of it. */
static void prefetch_next_group(const struct svl_node *nodes, size_t count, size_t first,
                                unsigned round)
{
    const size_t next = first + round % SVL_LANE_COUNT;
    if (count >= SVL_FEWEST_PREFETCHED && next < count &&
        round / SVL_LANE_COUNT < SVL_PREFETCH_PARTS) {
        svl_prefetch_node(&nodes[next], round / SVL_LANE_COUNT);
    }
}

void svl_nodes_run_abreast(struct svl_node *nodes, size_t count, int64_t time_ns)
{
    struct svl_lanes lanes = {0};
    for (size_t first = 0; first < count; first += SVL_LANE_COUNT) {
        const unsigned width =
            count - first < SVL_LANE_COUNT ? (unsigned)(count - first) : SVL_LANE_COUNT;
        for (unsigned due = 0, round = 0;
             (due = step_plants(&lanes, nodes + first, width, time_ns)) != 0; round++) {
            prefetch_next_group(nodes, count, first + width, round);
            for (unsigned lane = 0; lane < width; lane++) {
                if ((due & SVL_BIT(lane)) != 0) {
                    finish_tick(&lanes, lane, &nodes[first + lane]);
                }
            }
        }
    }
}

void svl_nodes_run_until(struct svl_node *nodes, size_t count, int64_t time_ns)
{
    if (count >= FEWEST_NODES && time_ns - nodes->time_ns >= SHORTEST_STRETCH_NS &&
        svl_lanes_are_faster()) {
        svl_nodes_run_abreast(nodes, count, time_ns);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        svl_node_run_until(&nodes[i], time_ns);
    }
}
