/* What a user is told of an imported drive: what acts, what is only stored, and what was assumed.
 */
#pragma once

#include "host/import/device.h"

/* Lines for the log, ended by NULL, in the arena. */
const char *const *svl_import_report(const struct svl_device *device, const struct svl_model *model,
                                     struct svl_arena *arena);
