/* The options that go with --model, in every command that has it. */
#pragma once

#include "host/cli/options.h"
#include "host/setup/assembly.h"

#define SVL_MODEL_HELP "The model (see `servoloom models`), or the path of an ESI or EDS file"

/* clang-format off */
#define SVL_IMPORT_OPTIONS                                                                         \
    {"--device", "NAME", .help = "Which of the file's devices: a name, product code or revision"}, \
    {"--overlay", "FILE", .help = "Ties the file's vendor objects to settings, and sets its encoder"}
/* clang-format on */

/*
 * Lays those of --device, --overlay, --rig and --set that are given over the plan. The first two go
 * to its drives that come from files, or else to all.
 */
bool svl_plan_take_options(struct svl_plan *plan, const struct svl_arguments *arguments,
                           struct svl_error *error);

/*
 * One drive, as --model and those options describe it. With no default model, --model must be
 * given. Into a zeroed assembly; free it after a failure too.
 */
bool svl_assembly_from_options(struct svl_assembly *self, const struct svl_arguments *arguments,
                               const char *default_model, bool on_canopen, struct svl_error *error);
