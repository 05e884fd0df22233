/* servoloom bench sim: how fast one enabled, moving axis is simulated on this machine. */
#include <cjson/cJSON.h>
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"
#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/setup/assembly.h"
#include "host/setup/keys.h"

#define MODEL "aimotor"
#define SPEED_KEY "H06_03"

enum {
    SPEED_RPM = 600,
    STROKE_TICKS = SVL_TICK_HZ / 4, /* to and fro, to stay clear of the limit switches */
    STROKES = 40,
    ROUNDS = 5,
};

static const struct workload {
    const char *name;
    const char *rig;
} WORKLOADS[] = {
    {"bare_motor", NULL},
    {"ballscrew", "ballscrew"},
};

enum {
    WORKLOAD_COUNT = sizeof WORKLOADS / sizeof WORKLOADS[0]
};

static const struct svl_option SIM_OPTIONS[] = {
    {"--json", .help = "Print the figures as JSON"},
    {0},
};

static const struct svl_usage SIM_USAGE = {
    .command = "bench sim",
    .synopsis = "[options]",
    .summary = "Measure how fast one enabled, moving axis is simulated.",
    .options = SIM_OPTIONS,
};

/* The time that this thread has had a core, so that other programs disturb the figure less. */
static double processor_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * SVL_NS_PER_S + (double)now.tv_nsec;
}

/* False unless the shaft follows: the figure of an axis that has tripped would be worthless. */
static bool run_round(struct svl_machine *machine, struct svl_entry speed)
{
    struct svl_node *node = &machine->nodes[0];
    for (int stroke = 0; stroke < STROKES; stroke++) {
        const int wanted_rpm = stroke % 2 == 0 ? SPEED_RPM : -SPEED_RPM;
        svl_node_write(node, speed, wanted_rpm);
        svl_machine_run(machine, STROKE_TICKS);
        const double rpm = svl_plant_truth(&node->plant, 0).shaft_speed_rad_s * 60.0 / (2.0 * M_PI);
        if (fabs(rpm - wanted_rpm) > SPEED_RPM / 2.0) {
            return false;
        }
    }
    return true;
}

static bool time_rounds(struct svl_machine *machine, double *tick_ns, struct svl_error *error)
{
    struct svl_entry speed;
    if (!svl_key_find(machine->nodes[0].model, SPEED_KEY, &speed, error)) {
        return false;
    }
    *tick_ns = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        const double start_ns = processor_ns();
        if (!run_round(machine, speed)) {
            return svl_fail(error, "the axis did not follow its speed command");
        }
        *tick_ns = fmin(*tick_ns, (processor_ns() - start_ns) / (STROKES * STROKE_TICKS));
    }
    return true;
}

static bool measure(const struct workload *workload, double *tick_ns, struct svl_error *error)
{
    const struct svl_place place = {"bench sim", 0};
    struct svl_plan plan = {0};
    svl_plan_add_drive(&plan, MODEL, place)->rig = (struct svl_plan_text){workload->rig, place};
    svl_plan_add_pair(&plan, &plan.set, "H02_00", "0", place); /* speed mode */
    svl_plan_add_pair(&plan, &plan.set, "H03_03", "1", place); /* enabled */

    struct svl_assembly assembly = {0};
    bool ok = svl_assembly_create(&assembly, &plan, error);
    if (ok) {
        (void)svl_assembly_power_up(&assembly); /* a flash in RAM cannot fail */
        ok = time_rounds(&assembly.machine, tick_ns, error);
    }
    svl_assembly_free(&assembly);
    svl_plan_free(&plan);
    return ok;
}

static void print_table(const double tick_ns[WORKLOAD_COUNT])
{
    printf("%-12s %16s %10s\n", "one axis on", "times real time", "ns a tick");
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        printf("%-12s %16.1f %10.1f\n", WORKLOADS[i].name, SVL_TICK_NS / tick_ns[i], tick_ns[i]);
    }
}

static void print_json(const double tick_ns[WORKLOAD_COUNT])
{
    cJSON *figures = cJSON_CreateObject();
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        cJSON *one = cJSON_AddObjectToObject(figures, WORKLOADS[i].name);
        cJSON_AddNumberToObject(one, "times_real_time", round(10 * SVL_TICK_NS / tick_ns[i]) / 10);
        cJSON_AddNumberToObject(one, "ns_per_tick", round(10 * tick_ns[i]) / 10);
    }
    char *text = cJSON_PrintUnformatted(figures);
    puts(text);
    cJSON_free(text);
    cJSON_Delete(figures);
}

static int bench_sim(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &SIM_USAGE, argc, argv)) {
        return arguments.status;
    }
    double tick_ns[WORKLOAD_COUNT];
    for (size_t i = 0; i < WORKLOAD_COUNT; i++) {
        struct svl_error error;
        if (!measure(&WORKLOADS[i], &tick_ns[i], &error)) {
            svl_complain("%s: %s", WORKLOADS[i].name, error.message);
            return SVL_EXIT_FAILED;
        }
    }
    (svl_arguments_value(&arguments, "--json") != NULL ? print_json : print_table)(tick_ns);
    return SVL_EXIT_SUCCESS;
}

int svl_command_bench(int argc, char **argv)
{
    static const struct svl_command SUBCOMMANDS[] = {
        {"control", "Measure the quality of the control loops", svl_command_bench_control},
        {"sim", "Measure the speed of the simulation", bench_sim},
        {0},
    };
    return svl_commands_dispatch("servoloom bench", SUBCOMMANDS, argc, argv);
}
