/* The named groups of a model's parameters: from its groups.csv, or else its objects' own names. */
#pragma once

#include "firmware/base/model.h"
#include "host/base/arena.h"

#define SVL_LAST_GROUP "Other"

/* The name of each row's group, by the row's number. */
const char **svl_groups_of_rows(struct svl_arena *arena, const struct svl_model *model);

/* Whether the row is only the count at sub-index 0 of a record or an array. */
bool svl_row_is_heading(const struct svl_model *model, const struct svl_parameter *row);
