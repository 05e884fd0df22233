#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/serve/server.h"

int svl_command_serve(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &svl_serve_usage, argc, argv)) {
        return arguments.status;
    }
    struct svl_serve_options options;
    struct svl_error error;
    const int status = svl_serve_options_read(&options, &arguments, NULL, &error)
                           ? svl_server_run(&options)
                           : svl_complain("%s", error.message);
    svl_plan_free(&options.plan);
    return status;
}
