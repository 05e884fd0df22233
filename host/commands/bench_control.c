/* servoloom bench control: how well the loops follow, with true and with wrong motor data. */
#include <cjson/cJSON.h>
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "host/bench/control.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"

static const struct svl_option OPTIONS[] = {
    {"--json", .help = "Print the figures as JSON"},
    {"--trace-dir", "DIR", .help = "Keep the raw traces there, as CSV"},
    {0},
};

static const struct svl_usage USAGE = {
    .command = "bench control",
    .synopsis = "[options]",
    .summary = "Measure the current and speed loops on the full plant.",
    .options = OPTIONS,
};

static const struct svl_belief BELIEFS[] = {
    {"nominal", 1, 1},         {"l_r_plus_30_pct", 1.3, 1}, {"l_r_minus_30_pct", 0.7, 1},
    {"inertia_doubled", 1, 2}, {"inertia_halved", 1, 0.5},
};

enum {
    BELIEF_COUNT = SVL_COUNT_OF(BELIEFS)
};

#define FIGURE(name) #name, offsetof(struct svl_control_figures, name)

static const struct figure {
    const char *key;
    size_t offset;
    const char *manual; /* what the SV3's manual prints */
    const char *goal;
} FIGURES[] = {
    {FIGURE(current_step_us), "187.5", "<= 180"},  {FIGURE(current_overshoot_pct), "", "<= 10"},
    {FIGURE(current_3db_hz), "2000", ">= 4000"},   {FIGURE(current_peaking_db), "", "<= 3"},
    {FIGURE(current_90deg_hz), "3500", ">= 3600"}, {FIGURE(speed_step_us), "562.5", "<= 550"},
    {FIGURE(speed_overshoot_pct), "", "<= 10"},    {FIGURE(speed_3db_hz), "1000", ">= 1100"},
    {FIGURE(speed_peaking_db), "", "<= 3"},        {FIGURE(speed_90deg_hz), "630", ">= 800"},
    {FIGURE(torque_error_pct), "2", "<= 1"},       {FIGURE(speed_phase_margin_deg), "", ">= 45"},
    {FIGURE(speed_gain_margin_db), "", ">= 6"},    {FIGURE(load_dip_rpm), "", ""},
};

static double value_of(const struct svl_control_figures *figures, const struct figure *figure)
{
    double value;
    memcpy(&value, (const char *)figures + figure->offset, sizeof value);
    return round(100 * value) / 100;
}

static void print_gains(const char *rig, const char *const *gains)
{
    printf("%s:", rig);
    for (; *gains != NULL; gains++) {
        printf(" %s", *gains);
    }
    printf("\n");
}

static void print_table(const struct svl_control_figures figures[BELIEF_COUNT])
{
    printf("%-24s %7s %8s %9s | the drive believes\n", "", "", "", "");
    printf("%-24s %7s %8s %9s | %9s %9s %9s %9s\n", "", "manual", "goal", "measured", "L,R +30%",
           "L,R -30%", "2 J", "J / 2");
    for (size_t i = 0; i < SVL_COUNT_OF(FIGURES); i++) {
        printf("%-24s %7s %8s", FIGURES[i].key, FIGURES[i].manual, FIGURES[i].goal);
        for (size_t belief = 0; belief < BELIEF_COUNT; belief++) {
            printf(" %9.2f%s", value_of(&figures[belief], &FIGURES[i]), belief == 0 ? " |" : "");
        }
        printf("\n");
    }
    printf("\n");
    print_gains("bench-750w", svl_bench_750w_gains);
    print_gains("bench-100w", svl_bench_100w_gains);
}

static void print_json(const struct svl_control_figures figures[BELIEF_COUNT])
{
    cJSON *root = cJSON_CreateObject();
    cJSON *mismatched = cJSON_CreateObject();
    for (size_t belief = 0; belief < BELIEF_COUNT; belief++) {
        cJSON *object =
            belief == 0 ? root : cJSON_AddObjectToObject(mismatched, BELIEFS[belief].name);
        for (size_t i = 0; i < SVL_COUNT_OF(FIGURES); i++) {
            cJSON_AddNumberToObject(object, FIGURES[i].key,
                                    value_of(&figures[belief], &FIGURES[i]));
        }
    }
    cJSON_AddItemToObject(root, "mismatched", mismatched);
    char *text = cJSON_PrintUnformatted(root);
    puts(text);
    cJSON_free(text);
    cJSON_Delete(root);
}

int svl_command_bench_control(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &USAGE, argc, argv)) {
        return arguments.status;
    }
    const char *folder = svl_arguments_value(&arguments, "--trace-dir");
    if (folder != NULL && mkdir(folder, 0777) != 0 && errno != EEXIST) {
        return svl_complain("--trace-dir %s: %s", folder, strerror(errno));
    }
    struct svl_control_figures figures[BELIEF_COUNT];
    for (size_t i = 0; i < BELIEF_COUNT; i++) {
        struct svl_error error;
        if (!svl_control_measure(BELIEFS[i], i == 0 ? folder : NULL, &figures[i], &error)) {
            svl_complain("%s: %s", BELIEFS[i].name, error.message);
            return SVL_EXIT_FAILED;
        }
    }
    (svl_arguments_has(&arguments, "--json") ? print_json : print_table)(figures);
    return SVL_EXIT_SUCCESS;
}
