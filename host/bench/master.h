/*
 * The benchmarks' EtherCAT master. It swings every axis of a line to and fro in csp, each at a rate
 * of its own, and knows of the drives only what their frames tell.
 */
#pragma once

#include "host/base/arena.h"
#include "host/bench/cable.h"

struct svl_master {
    struct svl_arena arena;
    struct svl_cable cable;
    struct svl_swing *axes;
    size_t axis_count;
    struct svl_ethernet_frame *frames;
    size_t frame_count;
    int64_t due_ns; /* the next cycle */

    /* Since the axes began to move. */
    int64_t cycles;
    int64_t late_cycles;   /* whose answers came after their SYNC0 */
    int64_t round_trip_ns; /* of the last cycle's frames */
    double worst_lag_turns;
};

/* Until every drive is in OP and enabled. Free it after a failure too. */
bool svl_master_start(struct svl_master *self, struct svl_cable cable, size_t axis_count,
                      struct svl_error *error);

/* One cycle of motion. Fails unless every axis is enabled, free of alarms, and follows. */
bool svl_master_cycle(struct svl_master *self, struct svl_error *error);

/* As last read. Two runs that differ in any bit of motion are all but sure to differ in this. */
uint32_t svl_master_position_sum(const struct svl_master *self);

/* Disables the axes, and leaves OP. */
bool svl_master_stop(struct svl_master *self, struct svl_error *error);

void svl_master_free(struct svl_master *self);
