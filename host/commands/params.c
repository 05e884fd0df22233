/* servoloom params list: a model's parameter table, as CSV or JSON. */
#include <string.h>

#include "host/cli/commands.h"
#include "host/cli/options.h"
#include "host/cli/status.h"
#include "host/commands/commands.h"
#include "host/commands/params_session.h"
#include "host/files/escape.h"
#include "host/params/table_json.h"
#include "host/setup/assembly.h"
#include "host/setup/model_options.h"
#include "host/setup/stations.h"

static const char *const FORMATS[] = {"csv", "json", NULL};
static const char *const BUSES[] = {"ethercat", "canopen", NULL};

static const struct svl_option LIST_OPTIONS[] = {
    {"--model", "M", .help = SVL_MODEL_HELP},
    SVL_IMPORT_OPTIONS,
    {"--bus", "ethercat|canopen", "For a model that has both (default ethercat)", .choices = BUSES},
    {"--format", "csv|json", "The form of the table (default csv)", .choices = FORMATS},
    {0},
};

static const struct svl_usage LIST_USAGE = {
    .command = "params list",
    .synopsis = "--model M [options]",
    .summary = "List a model's parameters, with their addresses, ranges and raw factory values.",
    .options = LIST_OPTIONS,
};

static void print_csv(const cJSON *line, bool is_first)
{
    for (const cJSON *cell = line->child; is_first && cell != NULL; cell = cell->next) {
        printf("%s%c", cell->string, cell->next != NULL ? ',' : '\n');
    }
    for (const cJSON *cell = line->child; cell != NULL; cell = cell->next) {
        if (cJSON_IsString(cell)) {
            svl_write_cell(stdout, cell->valuestring);
        } else if (cJSON_IsRaw(cell)) {
            printf("%s", cell->valuestring);
        } else if (cJSON_IsNumber(cell)) {
            printf("%d", cell->valueint);
        }
        putchar(cell->next != NULL ? ',' : '\n');
    }
}

static void print_json(const cJSON *line, bool is_first)
{
    char *text = cJSON_PrintUnformatted(line);
    printf("%s\n  %s", is_first ? "[" : ",", text);
    cJSON_free(text);
}

static void print_table(const struct svl_node *node, bool as_json)
{
    for (size_t i = 0; i < node->model->parameter_count; i++) {
        cJSON *line = svl_row_json(node, &node->model->parameters[i]);
        (as_json ? print_json : print_csv)(line, i == 0);
        cJSON_Delete(line);
    }
    if (as_json) {
        puts("\n]");
    }
}

static int list(int argc, char **argv)
{
    struct svl_arguments arguments;
    if (!svl_arguments_parse(&arguments, &LIST_USAGE, argc, argv)) {
        return arguments.status;
    }
    const char *format = svl_arguments_value(&arguments, "--format");
    const char *bus = svl_arguments_value(&arguments, "--bus");
    const bool on_canopen = bus != NULL && strcmp(bus, "canopen") == 0;
    /* Some factory values follow the motor, so the drive is put together with its own. */
    struct svl_assembly assembly = {0};
    struct svl_error error;
    const bool ok =
        svl_assembly_from_options(&assembly, &arguments, NULL, on_canopen, &error) &&
        (bus == NULL || (on_canopen ? svl_model_check_canopen : svl_model_check_ethercat)(
                            svl_assembly_model(&assembly, 0), &error));
    if (ok) {
        print_table(&assembly.machine.nodes[0], format != NULL && strcmp(format, "json") == 0);
    }
    svl_assembly_free(&assembly);
    return ok ? SVL_EXIT_SUCCESS : svl_complain("%s", error.message);
}

int svl_command_params(int argc, char **argv)
{
    static const struct svl_command SUBCOMMANDS[] = {
        {"list", "List a model's parameters", list},
        {"get", "Read parameters of a drive, virtual or real", svl_command_params_get},
        {"set", "Write parameters of a drive", svl_command_params_set},
        {"backup", "Copy a drive's settings to a CSV file", svl_command_params_backup},
        {"restore", "Give a drive the settings of a backup", svl_command_params_restore},
        {"diff", "Compare a backup, a drive and the factory's values", svl_command_params_diff},
        {0},
    };
    return svl_commands_dispatch("servoloom params", SUBCOMMANDS, argc, argv);
}
