/* The options that go with --model, in every command that has it. */
#pragma once

#include "host/cli/options.h"
#include "host/setup/plan.h"

#define SVL_MODEL_HELP "The model (see `servoloom models`), or the path of an ESI or EDS file"

/* clang-format off */
#define SVL_IMPORT_OPTIONS                                                                         \
    {"--device", "NAME", .help = "Which of the file's devices: a name, product code or revision"}, \
    {"--overlay", "FILE", .help = "Ties the file's vendor objects to settings, and sets its encoder"}
/* clang-format on */

/* Gives --device and --overlay to the plan's drives that come from files, or else to all. */
void svl_plan_take_import_options(struct svl_plan *plan, const struct svl_arguments *arguments);
