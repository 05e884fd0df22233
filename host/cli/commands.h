/* A table of commands, or of one command's subcommands, and the choice among them. */
#pragma once

struct svl_command {
    const char *name;
    const char *summary;
    int (*run)(int argc, char **argv); /* argv[0] is `name`; returns the exit status */
};

/*
 * Runs the command that argv[1] names, answers --help, or refuses with the nearest name.
 * `path` is what the user typed to get here: "servoloom params". The table ends with a null name.
 */
int svl_commands_dispatch(const char *path, const struct svl_command *commands, int argc,
                          char **argv);
