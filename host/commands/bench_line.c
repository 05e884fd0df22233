/* servoloom bench line: whether this machine holds a line of so many moving drives. */
#include <string.h>

#include "firmware/base/maths.h"
#include "host/bench/figures.h"
#include "host/bench/runs.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"

enum {
    DEFAULT_DRIVES = 100,
    MOST_DRIVES = 1000, /* a longer line is slower than its cycle */
    DEFAULT_CYCLES = 60000,
    MOST_CYCLES = 24 * 3600 * 1000,
};

static const char *const CLOCKS[] = {"realtime", "lockstep", "inner", NULL};

static const struct svl_option OPTIONS[] = {
    {"--count", "N", .help = "The number of drives (default 100)"},
    {"--cycles", "N", .help = "Of 1 ms each (default 60000)"},
    {"--clock", "realtime|lockstep|inner",
     "As for serve; inner needs no server, and is for profiling", .choices = CLOCKS},
    {"--jitter-allowance", "MS", .help = "As for serve"},
    {"--threads", "N", .help = "As for serve"},
    {"--busy-poll", .help = "As for serve"},
    {"--json", .help = "Print the figures as JSON"},
    {0},
};

static const struct svl_usage USAGE = {
    .command = "bench line",
    .synopsis = "[options]",
    .summary = "Serve a line of sv3 drives on the ballscrew rig, and move them all in csp, over a\n"
               "veth pair. It fails if a drive raises an alarm, or does not follow.",
    .options = OPTIONS,
};

static bool run_inner(size_t drives, int64_t cycles, bool as_json, struct svl_error *error)
{
    struct svl_inner_run run;
    if (!svl_run_inner_line(drives, 1, cycles, &run, error)) {
        return false;
    }
    const struct svl_bench_figure figures[] = {
        {"tick_ns", run.tick_ns, 1, "the cost of an axis, for each 31,250 ns"},
        {"bytes_per_axis", run.bytes_per_axis, 0, "on the heap"},
    };
    svl_bench_print(figures, SVL_COUNT_OF(figures), as_json);
    return true;
}

static bool run_served(const struct svl_service *service, int64_t cycles, bool as_json,
                       struct svl_error *error)
{
    struct svl_served_run run;
    if (!svl_run_served_line(service, cycles, &run, error)) {
        return false;
    }
    const struct svl_bench_figure figures[] = {
        {"drives", (double)service->drive_count, 0, "in OP and following, with no alarm"},
        {"frames_per_cycle", (double)run.frames_per_cycle, 0, "of process data"},
        {"cycles", (double)cycles, 0, "sent"},
        {"worst_lag_turns", run.worst_lag_turns, 3, "from a target to the position"},
        {"final_sum", run.position_sum, 0, "of all the positions, modulo 2^32"},
        {"late_cycles", (double)run.late_cycles, 0, "not sent, or answered after their SYNC0"},
        {"ethercat_rtt_us_p50", run.round_trip_us_p50, 1, "all the frames of a cycle: the median"},
        {"ethercat_rtt_us_p99", run.round_trip_us_p99, 1, "and the 99th percentile"},
    };
    const size_t timed_figures = 3;
    svl_bench_print(figures, SVL_COUNT_OF(figures) - (service->lockstep ? timed_figures : 0),
                    as_json);
    return true;
}

int svl_command_bench_line(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &USAGE, argc, argv)) {
        return arguments.status;
    }
    struct svl_error error;
    int64_t drives = DEFAULT_DRIVES;
    int64_t cycles = DEFAULT_CYCLES;
    if (!svl_arguments_integer(&arguments, "--count", 1, MOST_DRIVES, &drives, &error) ||
        !svl_arguments_integer(&arguments, "--cycles", 1, MOST_CYCLES, &cycles, &error)) {
        return svl_complain("%s", error.message);
    }
    const char *clock = svl_arguments_value(&arguments, "--clock");
    const bool as_json = svl_arguments_has(&arguments, "--json");
    const struct svl_service service = {
        .drive_count = (size_t)drives,
        .lockstep = clock != NULL && strcmp(clock, "lockstep") == 0,
        .busy_poll = svl_arguments_has(&arguments, "--busy-poll"),
        .threads = svl_arguments_value(&arguments, "--threads"),
        .allowance_ms = svl_arguments_value(&arguments, "--jitter-allowance"),
    };
    const bool is_inner = clock != NULL && strcmp(clock, "inner") == 0;
    if (is_inner &&
        (service.busy_poll || service.threads != NULL || service.allowance_ms != NULL)) {
        return svl_complain("--clock inner starts no server, so it takes no option of serve");
    }
    const bool ok = is_inner ? run_inner(service.drive_count, cycles, as_json, &error)
                             : run_served(&service, cycles, as_json, &error);
    if (!ok) {
        svl_complain("%s", error.message);
    }
    return ok ? SVL_EXIT_SUCCESS : SVL_EXIT_FAILED;
}
