/* Which of a file's devices is meant. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "host/base/error.h"

struct svl_candidate {
    const char *name;
    const char *long_name;
    uint32_t product;
    uint32_t revision;
    bool is_drive; /* of CiA 402 */
};

/*
 * `wanted` is NULL, a name or part of one, a product code, a revision, or one of the first two with
 * ":REVISION". Fails unless that leaves one CiA 402 device, and then lists those in question.
 */
bool svl_candidates_choose(const struct svl_candidate *list, size_t count, const char *wanted,
                           const char *path, size_t *chosen, struct svl_error *error);
