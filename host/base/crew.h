/*
 * Threads that share out one job at a time. The caller is one of them, and takes on the share of
 * any that has not begun by the time it is free, so a thread that sleeps holds nothing up.
 */
#pragma once

#include <stddef.h>

#include "host/base/error.h"

enum {
    SVL_MAX_THREADS = 256
};

struct svl_crew;

/* Starts one thread fewer than `size`. They inherit the caller's signal mask. NULL on failure. */
struct svl_crew *svl_crew_hire(size_t size, struct svl_error *error);

/* Calls `job` once for each share from 0 to size - 1, and returns when all have returned. */
void svl_crew_run(struct svl_crew *self, void (*job)(void *context, size_t share, size_t shares),
                  void *context);

/* NULL is no crew. */
void svl_crew_dismiss(struct svl_crew *self);

/* How many cores this process may use, up to SVL_MAX_THREADS. */
size_t svl_core_count(void);
