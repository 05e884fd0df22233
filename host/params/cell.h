/*
 * A parameter's value in a cell that may have been through a spreadsheet, of any country. What can
 * be read in two ways, or has lost digits, is settled by the check cell or else refused.
 */
#pragma once

#include "firmware/base/model.h"
#include "host/base/error.h"

struct svl_cell {
    const char *text;
    const char *check; /* the bits that the backup held, in hex; or "" */
    char decimal_mark; /* of the file; 0 if that is not known */
};

/* The decimal mark that this cell proves, as "1,25" does; or else 0. */
char svl_cell_decimal_mark(const char *text);

bool svl_cell_read(const struct svl_parameter *row, struct svl_cell cell, int64_t *raw,
                   struct svl_error *error);
