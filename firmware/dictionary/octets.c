#include "firmware/dictionary/octets.h"

#include <string.h>

#include "firmware/dictionary/objects.h"

/* The first word is the length of what was written; 0: nothing was. */
static uint32_t *words_of(const struct svl_dictionary *self, const struct svl_parameter *row)
{
    return self->values + (size_t)self->model->parameter_count * self->model->axis_count +
           svl_row_shape(row)->first_word;
}

struct svl_octets svl_octets_factory(const struct svl_parameter *row)
{
    return svl_row_shape(row) != NULL
               ? (struct svl_octets){svl_row_shape(row)->factory, svl_row_shape(row)->factory_bytes}
               : (struct svl_octets){(const uint8_t *)row->note, strlen(row->note)};
}

struct svl_octets svl_octets_read(const struct svl_dictionary *self,
                                  const struct svl_parameter *row)
{
    const uint32_t *words = row->access != SVL_ACCESS_RO ? words_of(self, row) : NULL;
    return words != NULL && words[0] != 0
               ? (struct svl_octets){(const uint8_t *)(words + 1), words[0]}
               : svl_octets_factory(row);
}

bool svl_row_takes_length(const struct svl_parameter *row, size_t count)
{
    const bool is_string = svl_row_shape(row) != NULL && svl_row_shape(row)->is_string;
    return count == svl_row_bytes(row) || (is_string && count > 0 && count < svl_row_bytes(row));
}

void svl_octets_write(struct svl_dictionary *self, const struct svl_parameter *row,
                      struct svl_octets value)
{
    uint32_t *words = words_of(self, row);
    memcpy(words + 1, value.bytes, value.count);
    words[0] = (uint32_t)value.count;
}
