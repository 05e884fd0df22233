/* Hexadecimal digits, for the links that speak in text. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Exactly so many digits, from 1 to 8, in either case. */
bool svl_parse_hex(const char *text, size_t digits, uint32_t *value);

/* Writes the lowest digits of the value, in capitals and with no NUL. Returns their end. */
char *svl_put_hex(char *text, size_t digits, uint32_t value);
