#include "host/setup/model_options.h"

static void take(struct svl_plan *plan, const struct svl_arguments *arguments, const char *option,
                 struct svl_plan_text *kept)
{
    const char *value = svl_arguments_value(arguments, option);
    if (value != NULL) {
        *kept = svl_plan_keep(plan, value, (struct svl_place){option, 0});
    }
}

static void take_import_options(struct svl_plan *plan, const struct svl_arguments *arguments)
{
    bool has_files = false;
    for (size_t i = 0; i < plan->drive_count; i++) {
        has_files = has_files || svl_model_is_path(plan->drives[i].model.text);
    }
    for (size_t i = 0; i < plan->drive_count; i++) {
        struct svl_plan_drive *drive = &plan->drives[i];
        if (!has_files || svl_model_is_path(drive->model.text)) {
            take(plan, arguments, "--device", &drive->device);
            take(plan, arguments, "--overlay", &drive->overlay);
        }
    }
}

bool svl_plan_take_options(struct svl_plan *plan, const struct svl_arguments *arguments,
                           struct svl_error *error)
{
    take_import_options(plan, arguments);
    for (size_t i = 0; i < plan->drive_count; i++) {
        take(plan, arguments, "--rig", &plan->drives[i].rig);
    }
    const char *assignment = NULL;
    for (size_t i = 0; (assignment = svl_arguments_nth(arguments, "--set", i)) != NULL; i++) {
        if (!svl_plan_add_assignment(plan, assignment, (struct svl_place){"--set", 0}, error)) {
            return false;
        }
    }
    return true;
}

bool svl_assembly_from_options(struct svl_assembly *self, const struct svl_arguments *arguments,
                               const char *default_model, bool on_canopen, struct svl_error *error)
{
    const char *model = svl_arguments_value(arguments, "--model");
    if (model == NULL && default_model == NULL) {
        return svl_fail(error, "%s needs --model M; `servoloom models` lists them",
                        arguments->usage->command);
    }
    struct svl_plan plan = {.on_canopen = on_canopen};
    svl_plan_add_drive(&plan, model != NULL ? model : default_model,
                       (struct svl_place){"--model", 0});
    const bool ok =
        svl_plan_take_options(&plan, arguments, error) && svl_assembly_create(self, &plan, error);
    svl_plan_free(&plan);
    return ok;
}
