#include "firmware/base/hex.h"

#include <string.h>

static const char DIGITS[] = "0123456789ABCDEF";

bool svl_parse_hex(const char *text, size_t digits, uint32_t *value)
{
    *value = 0;
    for (size_t i = 0; i < digits; i++) {
        const int capital = text[i] >= 'a' ? text[i] - 'a' + 'A' : text[i];
        const char *digit = memchr(DIGITS, capital, sizeof DIGITS - 1);
        if (digit == NULL) {
            return false;
        }
        *value = *value << 4 | (uint32_t)(digit - DIGITS);
    }
    return digits > 0 && digits <= 2 * sizeof *value;
}

char *svl_put_hex(char *text, size_t digits, uint32_t value)
{
    for (size_t i = digits; i > 0; i--, value >>= 4) {
        text[i - 1] = DIGITS[value & 0xF];
    }
    return text + digits;
}
