/* The one way from what a user calls a model, a name or the path of a vendor's file, to the model.
 */
#pragma once

#include "host/base/log.h"
#include "host/import/import.h"
#include "host/setup/plan.h"

/* The files that have been imported, so that each is read once. A zeroed shelf is an empty one. */
struct svl_shelf {
    struct svl_shelved *items;
    size_t count;
};

/* A built-in model, by its name. Fails with the nearest valid one. */
bool svl_model_find(const char *name, const struct svl_model **model, struct svl_error *error);

/* Whether this is meant as the path of a file, and not as a name. */
bool svl_model_is_path(const char *text);

/* The drive's model; of a built-in one, the rest is zero. All lives in the arena, always the same.
 */
bool svl_shelf_find(struct svl_shelf *self, struct svl_arena *arena,
                    const struct svl_plan_drive *drive, struct svl_import *found,
                    struct svl_error *error);

/* Logs the report of each file. */
void svl_shelf_report(const struct svl_shelf *self, struct svl_log *log);
