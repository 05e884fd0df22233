/* Timed runs of a line of moving axes. None gives a figure unless every axis has followed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "host/bench/served_line.h"

struct svl_inner_run {
    double tick_ns; /* of one axis, in processor time, the master's work included */
    double bytes_per_axis;
};

/* Inside this process. The time is that of the best round. */
bool svl_run_inner_line(size_t drive_count, int rounds, int64_t cycles_per_round,
                        struct svl_inner_run *result, struct svl_error *error);

struct svl_served_run {
    size_t frames_per_cycle;
    int64_t late_cycles;
    double round_trip_us_p50;
    double round_trip_us_p99;
    double worst_lag_turns;
    uint32_t position_sum;
};

/* Through `serve` and a veth pair. A process can do this once. */
bool svl_run_served_line(const struct svl_service *service, int64_t cycles,
                         struct svl_served_run *result, struct svl_error *error);
