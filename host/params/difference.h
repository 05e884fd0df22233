/* Where two sets of values for one family of drives differ. */
#pragma once

#include "host/params/values.h"

struct svl_difference {
    struct svl_entry entry; /* of the left set's model */
    struct svl_value left;
    struct svl_value right;
};

struct svl_differences {
    struct svl_difference *list; /* in the order of the table */
    size_t count;
    size_t compared_count;
    struct svl_remarks remarks; /* with those of both sets */
};

/* A value that only one set has is a difference if `gaps_count`, and else a remark. */
struct svl_differences svl_values_compare(struct svl_arena *arena, const struct svl_values *left,
                                          const struct svl_values *right, bool gaps_count);
