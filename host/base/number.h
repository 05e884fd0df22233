/*
 * Numbers as people write them, in files, options and requests alike.
 *
 * 600, -1.5, 1.00E+05, 0x6040 and 6040h are numbers. A leading zero is not octal. What could be
 * read in two ways, such as 1,5 or 1,500, is refused with the way to write it.
 */
#pragma once

#include <stdint.h>

#include "host/base/error.h"

/* Always finite. */
bool svl_parse_number(const char *text, double *value, struct svl_error *error);

/* Any spelling of a whole number of at most 53 bits. */
bool svl_parse_integer(const char *text, int64_t *value, struct svl_error *error);

bool svl_parse_integer_within(const char *text, int64_t least, int64_t most, int64_t *value,
                              struct svl_error *error);

/* true, yes, on and 1; false, no, off and 0. */
bool svl_parse_boolean(const char *text, bool *value, struct svl_error *error);
