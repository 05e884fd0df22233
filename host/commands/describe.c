/* servoloom describe esi: the device description that a master imports. */
#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/describe/esi.h"
#include "host/setup/assembly.h"
#include "host/setup/stations.h"

static const struct svl_option OPTIONS[] = {
    {"--model", "M", .help = "The model; see `servoloom models`"},
    {0},
};

static const struct svl_usage ESI_USAGE = {
    .command = "describe esi",
    .synopsis = "--model M",
    .summary = "Print a model's EtherCAT device description (ESI).",
    .options = OPTIONS,
};

static int describe_esi(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &ESI_USAGE, argc, argv)) {
        return arguments.status;
    }
    const char *model = svl_arguments_value(&arguments, "--model");
    if (model == NULL) {
        return svl_complain("describe esi needs --model M; `servoloom models` lists them");
    }
    /* Some factory values follow the motor, so the drive is put together with its own. */
    struct svl_plan plan = {0};
    svl_plan_add_drive(&plan, model, (struct svl_place){"--model", 0});
    struct svl_assembly assembly = {0};
    struct svl_error error;
    const bool ok = svl_assembly_create(&assembly, &plan, &error) &&
                    svl_model_check_ethercat(svl_assembly_model(&assembly, 0), &error);
    if (ok) {
        svl_esi_write(stdout, &assembly.machine.nodes[0]);
    }
    svl_assembly_free(&assembly);
    svl_plan_free(&plan);
    return ok ? SVL_EXIT_SUCCESS : svl_complain("%s", error.message);
}

int svl_command_describe(int argc, char **argv)
{
    static const struct svl_command SUBCOMMANDS[] = {
        {"esi", "The EtherCAT device description", describe_esi},
        {0},
    };
    return svl_commands_dispatch("servoloom describe", SUBCOMMANDS, argc, argv);
}
