/* servoloom run: checks every scenario, then plays each and writes the reports. */
#include <unistd.h>

#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/files/outputs.h"
#include "host/scenario/junit.h"
#include "host/scenario/player.h"
#include "host/scenario/plot.h"

enum report {
    REPORT_TRACE,
    REPORT_PLOT,
    REPORT_JUNIT,
    REPORT_COUNT,
};

static const struct svl_option options[] = {
    [REPORT_TRACE] = {"--trace", "FILE.csv", "Write the traced signals as a table", NULL, false},
    [REPORT_PLOT] = {"--plot", "FILE.html", "Draw them on a self-contained page", NULL, false},
    [REPORT_JUNIT] = {"--junit", "FILE.xml", "Write the results as a JUnit report", NULL, false},
    [REPORT_COUNT] = {0},
};

static const struct svl_usage usage = {
    .command = "run",
    .synopsis = "SCENARIO.yaml... [options]",
    .summary = "Run scripted moves and expectations, faster than real time.",
    .options = options,
    .min_operands = 1,
    .max_operands = SVL_ANY_NUMBER_OF_OPERANDS,
};

struct run {
    struct svl_arena arena;
    size_t count;
    struct svl_scenario *scenarios;
    struct svl_outcome *outcomes;
    struct svl_output reports[REPORT_COUNT];
    struct svl_trace trace;
    struct svl_log log;
};

/* Tells the first fault of every file, so that one try shows which need mending. */
static bool load_all(struct run *self, char *const *paths)
{
    bool ok = true;
    for (size_t i = 0; i < self->count; i++) {
        struct svl_error error;
        if (!svl_scenario_load(&self->scenarios[i], paths[i], &error)) {
            svl_complain("%s", error.message);
            ok = false;
        }
    }
    return ok;
}

static void play_one(struct run *self, struct svl_scenario *scenario, struct svl_outcome *outcome)
{
    FILE *plot = self->reports[REPORT_PLOT].file;
    struct svl_chronicle chronicle;
    svl_chronicle_init(&chronicle, plot != NULL ? scenario->traced_count : 0);
    const struct svl_audience audience = {
        .log = &self->log,
        .trace = self->trace.file != NULL ? &self->trace : NULL,
        .chronicle = plot != NULL ? &chronicle : NULL,
    };
    svl_play(scenario, audience, outcome);
    svl_log_flush(&self->log);
    if (!outcome->passed) {
        svl_complain("%s", outcome->failure.message);
    }
    (void)printf("%s %s (%.3f s simulated)\n", outcome->passed ? "PASS" : "FAIL", outcome->path,
                 outcome->simulated_s);
    (void)fflush(stdout);
    if (plot != NULL) {
        svl_plot_add(plot, scenario, &chronicle, outcome);
    }
    svl_chronicle_free(&chronicle);
    svl_assembly_free(&scenario->assembly);
}

/* Returns how many failed. */
static size_t play_all(struct run *self)
{
    FILE *plot = self->reports[REPORT_PLOT].file;
    if (plot != NULL) {
        svl_plot_begin(plot);
    }
    if (self->reports[REPORT_TRACE].file != NULL) {
        svl_trace_init(&self->trace, self->reports[REPORT_TRACE].file, self->scenarios,
                       self->count);
    }
    size_t failures = 0;
    for (size_t i = 0; i < self->count; i++) {
        play_one(self, &self->scenarios[i], &self->outcomes[i]);
        failures += !self->outcomes[i].passed;
    }
    if (plot != NULL) {
        svl_plot_end(plot);
    }
    if (self->reports[REPORT_JUNIT].file != NULL) {
        svl_junit_write(self->reports[REPORT_JUNIT].file, self->outcomes, self->count);
    }
    return failures;
}

static int run_all(struct run *self, const struct svl_arguments *arguments)
{
    if (!load_all(self, arguments->operands)) {
        return SVL_EXIT_BAD_INPUT;
    }
    for (size_t i = 0; i < REPORT_COUNT; i++) {
        self->reports[i].option = options[i].name;
        self->reports[i].path = svl_arguments_value(arguments, options[i].name);
    }
    struct svl_error error;
    if (!svl_outputs_open(self->reports, REPORT_COUNT, arguments->operands, self->count, &error)) {
        return svl_complain("%s", error.message);
    }
    const size_t failures = play_all(self);
    if (self->count > 1) {
        (void)printf("%zu passed, %zu failed\n", self->count - failures, failures);
    }
    if (!svl_outputs_close(self->reports, REPORT_COUNT, &error)) {
        return svl_complain("%s", error.message);
    }
    return failures > 0 ? SVL_EXIT_FAILED : SVL_EXIT_SUCCESS;
}

int svl_command_run(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &usage, argc, argv)) {
        return arguments.status;
    }
    struct run self = {.count = arguments.operand_count};
    self.scenarios = svl_arena_array(&self.arena, self.count, sizeof *self.scenarios);
    self.outcomes = svl_arena_array(&self.arena, self.count, sizeof *self.outcomes);
    svl_log_init(&self.log, STDERR_FILENO);

    const int status = run_all(&self, &arguments);

    svl_trace_free(&self.trace);
    for (size_t i = 0; i < self.count; i++) {
        svl_scenario_free(&self.scenarios[i]);
    }
    svl_arena_free(&self.arena);
    return status;
}
