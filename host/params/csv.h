/*
 * A CSV table as people and spreadsheets save it: separated by commas, semicolons or tabs, with its
 * columns in any order, and perhaps a title above them.
 */
#pragma once

#include "host/base/arena.h"
#include "host/base/error.h"

enum {
    SVL_CSV_MOST_COLUMNS = 6
};

struct svl_csv_row {
    const char *cells[SVL_CSV_MOST_COLUMNS]; /* in the caller's order; "" for one it lacks */
    int line;
    bool is_above_header;
    bool has_surplus; /* something stands right of the last column */
    bool is_cut;      /* the file ends in it, ahead of the last column */
};

struct svl_csv {
    const char *name;
    char separator;
    struct svl_csv_row *rows; /* but for the header, empty rows and those with # for a first cell */
    size_t row_count;
};

/*
 * `columns` ends with NULL, and the header is the first line that has the first two of them. Cells
 * lose their quotes and outer spaces, and a control character in one becomes a space.
 */
bool svl_csv_parse(struct svl_csv *self, struct svl_arena *arena, const char *name,
                   const char *text, const char *const *columns, struct svl_error *error);
