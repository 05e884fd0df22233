#include "host/cli/commands.h"
#include "host/commands/commands.h"

int svl_command_bench(int argc, char **argv)
{
    static const struct svl_command SUBCOMMANDS[] = {
        {"control", "Measure the quality of the control loops", svl_command_bench_control},
        {"sim", "Measure the speed of the simulation", svl_command_bench_sim},
        {"line", "Move a line of EtherCAT drives, and count the late cycles",
         svl_command_bench_line},
        {0},
    };
    return svl_commands_dispatch("servoloom bench", SUBCOMMANDS, argc, argv);
}
