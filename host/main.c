#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/cli/commands.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"

static int print_version(int argc, char **argv)
{
    (void)argc;
    (void)argv;
    puts("servoloom " SVL_VERSION);
    return SVL_EXIT_SUCCESS;
}

static const struct svl_command COMMANDS[] = {
    {"serve", "Run drives on their buses", svl_command_serve},
    {"run", "Run scripted moves and expectations, faster than real time", svl_command_run},
    {"models", "List the models and rigs", svl_command_models},
    {"params", "List, get, set, back up, restore and compare parameters", svl_command_params},
    {"describe", "Print the device description that a master imports", svl_command_describe},
    {"bode", "Measure the frequency response of an axis", svl_command_bode},
    {"tune", "Find the gains and filters for a machine", svl_command_tune},
    {"bench", "Measure the control loops, or the speed of the simulation", svl_command_bench},
    {"--version", "Print the version", print_version},
    {0},
};

/* Were stderr closed, the next file to be opened would take its number, and receive the log. */
static void fill_standard_descriptors(void)
{
    int descriptor = -1;
    do {
        descriptor = open("/dev/null", O_RDWR);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    if (descriptor >= 0) {
        close(descriptor);
    }
}

int main(int argc, char **argv)
{
    fill_standard_descriptors();
    /* A write that fails is an error for the writer to handle, not the end of the program. */
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);

    const int status = svl_commands_dispatch("servoloom", COMMANDS, argc, argv);
    /* A reader that has seen enough, as `head` does, is no failure. */
    if ((fflush(stdout) != 0 || ferror(stdout) != 0) && errno != EPIPE) {
        return svl_complain("cannot write the output: %s", strerror(errno));
    }
    return status;
}
