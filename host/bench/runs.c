#include "host/bench/runs.h"

#include <malloc.h>
#include <math.h>
#include <stdlib.h>

#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"
#include "host/bench/inner_line.h"
#include "host/bench/master.h"

static double heap_bytes(void)
{
    const struct mallinfo2 heap = mallinfo2();
    return (double)(heap.uordblks + heap.hblkhd);
}

bool svl_run_inner_line(size_t drive_count, int rounds, int64_t cycles_per_round,
                        struct svl_inner_run *result, struct svl_error *error)
{
    struct svl_inner_line line;
    struct svl_master master = {0};
    const double bytes_before = heap_bytes();
    bool ok = svl_inner_line_open(&line, drive_count, error);
    *result = (struct svl_inner_run){INFINITY, (heap_bytes() - bytes_before) / (double)drive_count};
    ok = ok && svl_master_start(&master, line.cable, drive_count, error);

    const double ticks = (double)cycles_per_round * SVL_TICKS_PER_MS * (double)drive_count;
    for (int round = 0; ok && round < rounds; round++) {
        const int64_t start_ns = svl_processor_ns();
        for (int64_t cycle = 0; ok && cycle < cycles_per_round; cycle++) {
            ok = svl_master_cycle(&master, error);
        }
        result->tick_ns = fmin(result->tick_ns, (double)(svl_processor_ns() - start_ns) / ticks);
    }
    svl_master_free(&master);
    svl_inner_line_close(&line);
    return ok;
}

static int by_size(const void *one, const void *other)
{
    const float a = *(const float *)one;
    const float b = *(const float *)other;
    return (a > b) - (a < b);
}

bool svl_run_served_line(const struct svl_service *service, int64_t cycles,
                         struct svl_served_run *result, struct svl_error *error)
{
    struct svl_served_line line;
    struct svl_master master = {0};
    bool ok = svl_served_line_open(&line, service, error) &&
              svl_master_start(&master, line.cable, service->drive_count, error);
    float *trips_us = svl_arena_array(&master.arena, (size_t)cycles, sizeof *trips_us);
    for (int64_t cycle = 0; ok && cycle < cycles; cycle++) {
        ok = svl_master_cycle(&master, error);
        trips_us[cycle] = (float)master.round_trip_ns / SVL_NS_PER_US;
    }
    ok = ok && svl_master_stop(&master, error);
    svl_served_line_close(&line, !ok);

    qsort(trips_us, (size_t)cycles, sizeof *trips_us, by_size);
    *result = (struct svl_served_run){
        .frames_per_cycle = master.frame_count,
        .late_cycles = master.late_cycles,
        .round_trip_us_p50 = trips_us[cycles / 2],
        .round_trip_us_p99 = trips_us[cycles * 99 / 100],
        .position_sum = svl_master_position_sum(&master),
        .worst_lag_turns = master.worst_lag_turns,
    };
    svl_master_free(&master);
    return ok;
}
