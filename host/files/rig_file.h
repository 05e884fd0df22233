/*
 * Rig files: a motor and its mechanics in data-sheet units, as docs/rigs.md describes them.
 *
 * A rig is read in layers: the model's own motor and power stage, then the built-in rig that the
 * file names as its base, then the file. A rig that loads is one that the plant can integrate.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "host/base/error.h"
#include "sim/plant/rig.h"

/*
 * name_or_path is a built-in rig, the path of a file, or NULL for the model's bare motor.
 * On failure the rig is left as it was.
 */
bool svl_rig_load(struct svl_rig *rig, const char *model_name, const char *name_or_path,
                  struct svl_error *error);

struct svl_rig_summary {
    char name[32];
    char description[160];
};

/* Describes the built-in rig of that index, in the order of their names. False past the last. */
bool svl_rig_built_in(size_t index, struct svl_rig_summary *summary);
