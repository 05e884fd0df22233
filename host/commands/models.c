/* servoloom models: what --model and --rig can name. */
#include <stdio.h>

#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/files/rig_file.h"
#include "models/catalogue.h"

enum {
    NAME_COLUMN = 12
};

static const struct svl_usage USAGE = {
    .command = "models",
    .synopsis = "[options]",
    .summary = "List the drive models and the built-in rigs.",
};

int svl_command_models(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &USAGE, argc, argv)) {
        return arguments.status;
    }
    puts("Models (--model):");
    for (const struct svl_model *const *model = svl_models; *model != NULL; model++) {
        printf("  %-*s %s\n", NAME_COLUMN, (*model)->name, (*model)->title);
    }
    puts("\nRigs (--rig):");
    struct svl_rig_summary rig;
    for (size_t i = 0; svl_rig_built_in(i, &rig); i++) {
        printf("  %-*s %s\n", NAME_COLUMN, rig.name, rig.description);
    }
    return SVL_EXIT_SUCCESS;
}
