/* Where a dictionary keeps its raw values. Only its own files include this. */
#pragma once

#include "firmware/dictionary/dictionary.h"

static inline uint32_t *slot(const struct svl_dictionary *self, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row->original != NULL ? entry.row->original : entry.row;
    const int axis = (row->flags & SVL_MIRRORED) != 0 ? 0 : entry.axis;
    return &self->values[axis * self->model->parameter_count + svl_row_number(self->model, row)];
}

static inline int64_t value_of(const struct svl_dictionary *self, struct svl_entry entry)
{
    return svl_type_widen(entry.row->type, *slot(self, entry));
}
