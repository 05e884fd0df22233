/* servoloom bode: the frequency response of an axis, with the gains that it has. */
#include "host/commands/commands.h"
#include "host/commands/tuning_tool.h"

#define DEFAULT_PAGE "bode.html"

static const struct svl_option OPTIONS[] = {
    SVL_TOOL_OPTIONS(DEFAULT_PAGE),
    {0},
};

static const struct svl_usage USAGE = {
    .command = "bode",
    .synopsis = "[options]",
    .summary = "Measure the open loop, the closed loop and the mechanics of an axis.",
    .options = OPTIONS,
};

int svl_command_bode(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &USAGE, argc, argv)) {
        return arguments.status;
    }
    return svl_tool_run(&arguments, NULL, DEFAULT_PAGE);
}
