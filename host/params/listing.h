/* Differences, and the report of a restore, as tables for a terminal. */
#pragma once

#include <stdio.h>

#include "host/params/difference.h"
#include "host/params/restore.h"

/* Nothing if there are none. */
void svl_list_differences(FILE *file, const struct svl_values *left, const char *right_source,
                          const struct svl_differences *differences);

/* With a last line that sums it up. */
void svl_list_changes(FILE *file, const struct svl_model *model,
                      const struct svl_restore_report *report, bool is_dry_run);
