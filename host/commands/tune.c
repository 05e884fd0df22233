/* servoloom tune: gains and filters for a machine, in its drive's own parameters. */
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/commands/tuning_tool.h"

#define DEFAULT_PAGE "tune.html"

static const struct svl_option OPTIONS[] = {
    SVL_TOOL_OPTIONS(DEFAULT_PAGE),
    {"--phase-margin", "DEGREES", .help = "The least that the speed loop may have (default: 45)"},
    {"--gain-margin", "DB", .help = "Likewise (default: 6)"},
    {"--state", "DIR", .help = "Start from this folder of `serve`, and store the result there"},
    {0},
};

static const struct svl_usage USAGE = {
    .command = "tune",
    .synopsis = "[options]",
    .summary = "Identify a machine, and find the notches and gains that settle it soonest.",
    .options = OPTIONS,
};

int svl_command_tune(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &USAGE, argc, argv)) {
        return arguments.status;
    }
    struct svl_goal goal = SVL_USUAL_GOAL;
    struct svl_error error;
    if (!svl_arguments_number(&arguments, "--phase-margin", SVL_LEAST_GOAL.phase_margin_deg,
                              SVL_MOST_GOAL.phase_margin_deg, &goal.phase_margin_deg, &error) ||
        !svl_arguments_number(&arguments, "--gain-margin", SVL_LEAST_GOAL.gain_margin_db,
                              SVL_MOST_GOAL.gain_margin_db, &goal.gain_margin_db, &error)) {
        return svl_complain("%s", error.message);
    }
    return svl_tool_run(&arguments, &goal, DEFAULT_PAGE);
}
