/*
 * The files that a command writes, opened together before its work starts.
 *
 * Either all are opened and emptied, or none is touched. A path that would overwrite an input,
 * another output or any YAML file is refused.
 */
#pragma once

#include <stdio.h>

#include "host/base/error.h"

struct svl_output {
    const char *option; /* that named it, for messages */
    const char *path;   /* NULL: not asked for */
    FILE *file;
    bool created;
};

bool svl_outputs_open(struct svl_output *outputs, size_t count, char *const *inputs,
                      size_t input_count, struct svl_error *error);

/* Closes every one, and fails if a write to any of them failed. */
bool svl_outputs_close(struct svl_output *outputs, size_t count, struct svl_error *error);
