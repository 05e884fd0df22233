/*
 * The files that a command writes, opened together before its work starts.
 *
 * Either all are opened and emptied, or none is touched. A path that would overwrite an input,
 * another output or any YAML file is refused.
 */
#pragma once

#include <stdio.h>

#include "host/base/arena.h"
#include "host/base/error.h"

struct svl_output {
    const char *option; /* that named it, for messages */
    const char *path;   /* NULL: not asked for */
    FILE *file;
    bool created;
};

/* The files that a command has read. A zeroed list is an empty one. */
struct svl_inputs {
    const char **paths;
    size_t count;
};

/* Copies the path into the arena. NULL adds nothing. */
void svl_inputs_add(struct svl_inputs *self, struct svl_arena *arena, const char *path);

bool svl_outputs_open(struct svl_output *outputs, size_t count, struct svl_inputs inputs,
                      struct svl_error *error);

/* Closes every one, and fails if a write to any of them failed. */
bool svl_outputs_close(struct svl_output *outputs, size_t count, struct svl_error *error);
