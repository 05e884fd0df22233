/* servoloom describe: the device description that a master imports. */
#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/describe/eds.h"
#include "host/describe/esi.h"
#include "host/setup/assembly.h"
#include "host/setup/model_options.h"
#include "host/setup/stations.h"

static const struct svl_option OPTIONS[] = {
    {"--model", "M", .help = SVL_MODEL_HELP},
    SVL_IMPORT_OPTIONS,
    {0},
};

static const struct svl_usage ESI_USAGE = {
    .command = "describe esi",
    .synopsis = "--model M",
    .summary = "Print a model's EtherCAT device description (ESI).",
    .options = OPTIONS,
};

static const struct svl_usage EDS_USAGE = {
    .command = "describe eds",
    .synopsis = "--model M",
    .summary = "Print a model's CANopen data sheet (EDS).",
    .options = OPTIONS,
};

struct format {
    const struct svl_usage *usage;
    bool on_canopen;
    bool (*check)(const struct svl_model *model, struct svl_error *error);
    void (*write)(FILE *file, const struct svl_node *node);
};

static int describe(struct format format, int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, format.usage, argc, argv)) {
        return arguments.status;
    }
    /* Some factory values follow the motor, so the drive is put together with its own. */
    struct svl_assembly assembly = {0};
    struct svl_error error;
    const bool ok =
        svl_assembly_from_options(&assembly, &arguments, NULL, format.on_canopen, &error) &&
        format.check(svl_assembly_model(&assembly, 0), &error);
    if (ok) {
        svl_node_open(&assembly.machine.nodes[0]);
        format.write(stdout, &assembly.machine.nodes[0]);
    }
    svl_assembly_free(&assembly);
    return ok ? SVL_EXIT_SUCCESS : svl_complain("%s", error.message);
}

static int describe_esi(int argc, char **argv)
{
    return describe((struct format){&ESI_USAGE, false, svl_model_check_ethercat, svl_esi_write},
                    argc, argv);
}

static int describe_eds(int argc, char **argv)
{
    return describe((struct format){&EDS_USAGE, true, svl_model_check_canopen, svl_eds_write}, argc,
                    argv);
}

int svl_command_describe(int argc, char **argv)
{
    static const struct svl_command SUBCOMMANDS[] = {
        {"esi", "The EtherCAT device description", describe_esi},
        {"eds", "The CANopen data sheet", describe_eds},
        {0},
    };
    return svl_commands_dispatch("servoloom describe", SUBCOMMANDS, argc, argv);
}
