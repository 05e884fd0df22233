/*
 * Values that are no number of 32 bits or fewer: text, octet strings and wider numbers. No setting
 * is tied to one. A writable one keeps what was written until the next start.
 */
#pragma once

#include "firmware/dictionary/dictionary.h"

struct svl_octets {
    const uint8_t *bytes;
    size_t count;
};

/* How many words a writable row of so many bytes needs, of the model's `octet_words`. */
static inline size_t svl_octet_words(size_t bytes)
{
    return 1 + (bytes + sizeof(uint32_t) - 1) / sizeof(uint32_t);
}

/* Each of these takes a row of SVL_TYPE_STR. */
struct svl_octets svl_octets_factory(const struct svl_parameter *row);
struct svl_octets svl_octets_read(const struct svl_dictionary *self,
                                  const struct svl_parameter *row);

/* Takes any row: whether data of this length is a value for it. Strings may be short. */
bool svl_row_takes_length(const struct svl_parameter *row, size_t count);

/* The row is writable, and takes the length. A tick may call it. */
void svl_octets_write(struct svl_dictionary *self, const struct svl_parameter *row,
                      struct svl_octets value);
