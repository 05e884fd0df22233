/* servoloom run: checks every scenario, then plays each and writes the reports. */
#include <string.h>

#include "host/base/crew.h"
#include "host/base/number.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/files/outputs.h"
#include "host/scenario/junit.h"
#include "host/scenario/programme.h"

enum report {
    REPORT_TRACE,
    REPORT_PLOT,
    REPORT_JUNIT,
    REPORT_COUNT,
};

static const struct svl_option options[] = {
    [REPORT_TRACE] = {"--trace", "FILE.csv", .help = "Write the traced signals as a table"},
    [REPORT_PLOT] = {"--plot", "FILE.html", .help = "Draw them on a self-contained page"},
    [REPORT_JUNIT] = {"--junit", "FILE.xml", .help = "Write the results as a JUnit report"},
    {"--jobs", "N", .help = "Play N scenarios at a time; 0 is one for each core (default 1)"},
    {"--shard", "K/N", .help = "Play only the Kth of N parts of the list; K counts from 1"},
    {0},
};

static const struct svl_usage usage = {
    .command = "run",
    .synopsis = "SCENARIO.yaml... [options]",
    .summary = "Run scripted moves and expectations, faster than real time.",
    .options = options,
    .min_operands = 1,
    .max_operands = SVL_ANY_NUMBER_OF_OPERANDS,
};

struct shard {
    int64_t number;
    int64_t count;
};

struct run {
    struct svl_arena arena;
    struct svl_programme programme;
    struct svl_output reports[REPORT_COUNT];
};

static bool read_shard(struct run *self, const char *text, struct shard *shard,
                       struct svl_error *error)
{
    *shard = (struct shard){1, 1};
    if (text == NULL) {
        return true;
    }
    char *count = svl_arena_copy(&self->arena, text);
    const char *number = strsep(&count, "/");
    return (count != NULL && svl_parse_integer_within(count, 1, INT32_MAX, &shard->count, error) &&
            svl_parse_integer_within(number, 1, shard->count, &shard->number, error)) ||
           svl_fail(error, "--shard: \"%s\" is not K/N with K from 1 to N, such as 2/4", text);
}

/* By the order of the names, so that machines which list the files differently still agree. */
static bool is_in_shard(const struct svl_arguments *arguments, size_t index, struct shard shard)
{
    int64_t rank = 0;
    for (size_t i = 0; shard.count > 1 && i < arguments->operand_count; i++) {
        const int order = strcmp(arguments->operands[i], arguments->operands[index]);
        rank += order < 0 || (order == 0 && i < index);
    }
    return rank % shard.count == shard.number - 1;
}

/* Tells the first fault of every file, so that one try shows which need mending. */
static bool load_all(struct svl_programme *programme, const struct svl_arguments *arguments,
                     struct shard shard)
{
    bool ok = true;
    for (size_t i = 0; i < arguments->operand_count; i++) {
        struct svl_error error;
        if (is_in_shard(arguments, i, shard) &&
            !svl_scenario_load(&programme->scenarios[programme->count++], arguments->operands[i],
                               &error)) {
            svl_complain("%s", error.message);
            ok = false;
        }
    }
    return ok;
}

/* The scenarios of other shards count too. */
static struct svl_inputs list_inputs(struct run *self, const struct svl_arguments *arguments)
{
    struct svl_inputs inputs = {0};
    for (size_t i = 0; i < arguments->operand_count; i++) {
        svl_inputs_add(&inputs, &self->arena, arguments->operands[i]);
    }
    for (size_t i = 0; i < self->programme.count; i++) {
        const struct svl_inputs *named = &self->programme.scenarios[i].assembly.inputs;
        for (size_t n = 0; n < named->count; n++) {
            svl_inputs_add(&inputs, &self->arena, named->paths[n]);
        }
    }
    return inputs;
}

static int play_all(struct run *self, size_t jobs, bool sums_up)
{
    struct svl_programme *programme = &self->programme;
    struct svl_error error;
    programme->trace = self->reports[REPORT_TRACE].file;
    programme->plot = self->reports[REPORT_PLOT].file;
    if (!svl_programme_play(programme, jobs, &error)) {
        return svl_complain("%s", error.message);
    }
    if (self->reports[REPORT_JUNIT].file != NULL) {
        svl_junit_write(self->reports[REPORT_JUNIT].file, programme->outcomes, programme->count);
    }
    size_t failures = 0;
    for (size_t i = 0; i < programme->count; i++) {
        failures += !programme->outcomes[i].passed;
    }
    if (sums_up) {
        (void)printf("%zu passed, %zu failed\n", programme->count - failures, failures);
    }
    return failures > 0 ? SVL_EXIT_FAILED : SVL_EXIT_SUCCESS;
}

static int run_all(struct run *self, const struct svl_arguments *arguments)
{
    struct svl_error error;
    struct shard shard;
    int64_t jobs = 1;
    if (!svl_arguments_integer(arguments, "--jobs", 0, SVL_MAX_THREADS, &jobs, &error) ||
        !read_shard(self, svl_arguments_value(arguments, "--shard"), &shard, &error)) {
        return svl_complain("%s", error.message);
    }
    if (!load_all(&self->programme, arguments, shard)) {
        return SVL_EXIT_BAD_INPUT;
    }
    for (size_t i = 0; i < REPORT_COUNT; i++) {
        self->reports[i].option = options[i].name;
        self->reports[i].path = svl_arguments_value(arguments, options[i].name);
    }
    if (!svl_outputs_open(self->reports, REPORT_COUNT, list_inputs(self, arguments), &error)) {
        return svl_complain("%s", error.message);
    }
    const int status = play_all(self, jobs > 0 ? (size_t)jobs : svl_core_count(),
                                arguments->operand_count > 1 || shard.count > 1);
    return svl_outputs_close(self->reports, REPORT_COUNT, &error)
               ? status
               : svl_complain("%s", error.message);
}

int svl_command_run(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &usage, argc, argv)) {
        return arguments.status;
    }
    struct run self = {0};
    struct svl_programme *programme = &self.programme;
    programme->scenarios =
        svl_arena_array(&self.arena, arguments.operand_count, sizeof *programme->scenarios);
    programme->outcomes =
        svl_arena_array(&self.arena, arguments.operand_count, sizeof *programme->outcomes);

    const int status = run_all(&self, &arguments);

    for (size_t i = 0; i < programme->count; i++) {
        svl_scenario_free(&programme->scenarios[i]);
    }
    svl_arena_free(&self.arena);
    return status;
}
