/* servoloom bench sim: how many moving axes this machine can simulate, and how fast they answer. */
#include <math.h>

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"
#include "host/bench/figures.h"
#include "host/bench/runs.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"

enum size {
    ONE,
    HUNDRED,
    FULL_CORE,
    THOUSAND,
    SIZE_COUNT,
};

static const struct {
    size_t drives;
    int64_t cycles_per_round;
} SIZES[SIZE_COUNT] = {{1, 10000}, {100, 500}, {256, 250}, {1000, 100}};

enum {
    ROUNDS = 5,
    SERVED_DRIVES = 32,
    SERVED_CYCLES = 5000,
};

static const struct svl_option OPTIONS[] = {
    {"--json", .help = "Print the figures as JSON"},
    {"--busy-poll", .help = "Serve the round trips with that option"},
    {0},
};

static const struct svl_usage USAGE = {
    .command = "bench sim",
    .synopsis = "[options]",
    .summary = "Measure the speed of the simulation. Every axis is an sv3 on the ballscrew rig,\n"
               "enabled and moving in csp at 1 ms.",
    .options = OPTIONS,
};

static void print(const struct svl_inner_run *runs, const struct svl_served_run *served,
                  bool as_json)
{
    const struct svl_bench_figure figures[] = {
        {"realtime_axes_one_core", floor(SVL_TICK_NS / runs[FULL_CORE].tick_ns), 0,
         "by the cost of an axis in a line of 256"},
        {"tick_ns", runs[FULL_CORE].tick_ns, 1, "that cost, for each 31,250 ns"},
        {"one_axis_times_real_time", SVL_TICK_NS / runs[ONE].tick_ns, 0, "a line of one"},
        {"growth_10x", runs[THOUSAND].tick_ns / runs[HUNDRED].tick_ns, 2,
         "the cost of an axis among 1,000, over that among 100"},
        {"bytes_per_axis", runs[THOUSAND].bytes_per_axis, 0, "on the heap"},
        {"ethercat_rtt_us_p50", served->round_trip_us_p50, 1,
         "a frame through 32 drives and back, over veth: the median"},
        {"ethercat_rtt_us_p99", served->round_trip_us_p99, 1, "and the 99th percentile"},
    };
    svl_bench_print(figures, SVL_COUNT_OF(figures), as_json);
}

int svl_command_bench_sim(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &USAGE, argc, argv)) {
        return arguments.status;
    }
    struct svl_error error;
    struct svl_inner_run runs[SIZE_COUNT];
    for (size_t i = 0; i < SIZE_COUNT; i++) {
        if (!svl_run_inner_line(SIZES[i].drives, ROUNDS, SIZES[i].cycles_per_round, &runs[i],
                                &error)) {
            svl_complain("%zu drives: %s", SIZES[i].drives, error.message);
            return SVL_EXIT_FAILED;
        }
    }
    /* A stall of this machine is to show in the round trips, and not to end the run. */
    const struct svl_service service = {
        .drive_count = SERVED_DRIVES,
        .busy_poll = svl_arguments_has(&arguments, "--busy-poll"),
        .allowance_ms = "1000",
    };
    struct svl_served_run served;
    const bool ok = svl_run_served_line(&service, SERVED_CYCLES, &served, &error);
    if (!ok) {
        svl_complain("no round trips were measured: %s", error.message);
        served.round_trip_us_p50 = served.round_trip_us_p99 = NAN;
    }
    print(runs, &served, svl_arguments_has(&arguments, "--json"));
    return ok ? SVL_EXIT_SUCCESS : SVL_EXIT_FAILED;
}
