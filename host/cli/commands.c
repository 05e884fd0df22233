#include "host/cli/commands.h"

#include <stdio.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/cli/status.h"

static void print_commands(FILE *stream, const char *path, const struct svl_command *commands)
{
    (void)fprintf(stream, "Usage: %s COMMAND [options]\n\nCommands:\n", path);
    for (const struct svl_command *command = commands; command->name != NULL; command++) {
        (void)fprintf(stream, "  %-10s %s\n", command->name, command->summary);
    }
    (void)fprintf(stream, "\n'%s COMMAND --help' lists a command's options.\n", path);
}

int svl_commands_dispatch(const char *path, const struct svl_command *commands, int argc,
                          char **argv)
{
    if (argc < 2) {
        print_commands(stderr, path, commands);
        return SVL_EXIT_BAD_INPUT;
    }
    const char *name = argv[1];
    if (strcmp(name, "--help") == 0 || strcmp(name, "-h") == 0 || strcmp(name, "help") == 0) {
        print_commands(stdout, path, commands);
        return SVL_EXIT_SUCCESS;
    }

    struct svl_nearest nearest = {.wanted = name};
    for (const struct svl_command *command = commands; command->name != NULL; command++) {
        if (strcmp(command->name, name) == 0) {
            return command->run(argc - 1, argv + 1);
        }
        svl_nearest_offer(&nearest, command->name);
    }
    svl_nearest_offer(&nearest, "--help");
    return svl_complain("\"%s %s\" is not a command; did you mean \"%s %s\"?", path, name, path,
                        nearest.best);
}
