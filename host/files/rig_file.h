/*
 * Rig files: a motor and its mechanics in data-sheet units, as docs/rigs.md describes them.
 *
 * A rig is read in layers: the model's own motor and power stage, then the motor that a parameter
 * picks, then the built-in rig that the file names as its base, then the file. A rig that loads is
 * one that the plant can integrate.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include "host/files/yaml.h"
#include "sim/plant/rig.h"

/*
 * name_or_path is a built-in rig, the path of a file, or NULL for the model's bare motor.
 * On failure the rig is left as it was.
 */
bool svl_rig_load(struct svl_rig *rig, const char *model_name, const char *name_or_path,
                  struct svl_error *error);

/* The same in two steps, for a model that has a parameter to pick its motor. */
struct svl_rig_files {
    const struct svl_yaml *model;
    const struct svl_yaml *motors; /* this and the next three may be NULL */
    const struct svl_yaml *encoder;
    const struct svl_yaml *base;
    const struct svl_yaml *file;
};

enum {
    SVL_NO_MOTOR_CODE = -1
};

/* The files live in the arena. */
bool svl_rig_open(struct svl_rig_files *self, struct svl_arena *arena, const char *model_name,
                  const char *name_or_path, struct svl_error *error);

/* Gives the model's own motor this resolution, unless it is 0. A rig's own encoder wins. */
bool svl_rig_fit_encoder(struct svl_rig_files *self, struct svl_arena *arena,
                         int32_t counts_per_turn, struct svl_error *error);

/* The key of that parameter, or NULL. */
const char *svl_rig_picking_key(const struct svl_rig_files *self);

/* `code` is its value. One that the model does not list leaves the model's own motor. */
bool svl_rig_build(const struct svl_rig_files *self, int64_t code, struct svl_rig *rig,
                   struct svl_error *error);

struct svl_rig_summary {
    char name[32];
    char description[160];
};

/* Describes the built-in rig of that index, in the order of their names. False past the last. */
bool svl_rig_built_in(size_t index, struct svl_rig_summary *summary);
