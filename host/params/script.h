/* The writes that take a drive from its present values to the wanted ones, found by rehearsal. */
#pragma once

#include "host/params/order.h"

/* A value that the script does not write. */
struct svl_omission {
    struct svl_entry entry;
    enum svl_refusal refusal; /* SVL_ACCEPTED: it would enable the servo */
};

struct svl_script {
    struct svl_write *writes;
    size_t write_count;
    struct svl_omission *omissions;
    size_t omission_count;
};

struct svl_script_terms {
    bool may_enable;  /* such writes then come last */
    int32_t password; /* the maker's */
};

/*
 * The twin starts with the present values, and ends as the drive should. A row that has to change
 * for a while, and that is not among the wanted values, is added to them with its present one.
 */
struct svl_script svl_script_make(struct svl_arena *arena, struct svl_twin *twin,
                                  const struct svl_values *wanted, struct svl_script_terms terms);
