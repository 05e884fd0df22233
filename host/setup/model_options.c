#include "host/setup/model_options.h"

#include "host/setup/shelf.h"

static void take(struct svl_plan *plan, const struct svl_arguments *arguments, const char *option,
                 struct svl_plan_text *kept)
{
    const char *value = svl_arguments_value(arguments, option);
    if (value != NULL) {
        *kept = svl_plan_keep(plan, value, (struct svl_place){option, 0});
    }
}

void svl_plan_take_import_options(struct svl_plan *plan, const struct svl_arguments *arguments)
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
