#include "host/base/base64.h"

#include <stdint.h>
#include <string.h>

static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

enum {
    BITS_PER_DIGIT = 6
};

void *svl_base64_decode(struct svl_arena *arena, const char *text, size_t *size)
{
    const size_t length = strspn(text, DIGITS);
    if (length % 4 == 1 || text[length + strspn(text + length, "=")] != '\0') {
        return NULL;
    }
    uint8_t *bytes = svl_arena_array(arena, length + 1, 1);
    uint32_t bits = 0;
    unsigned bit_count = 0;
    *size = 0;
    for (size_t i = 0; i < length; i++) {
        bits = bits << BITS_PER_DIGIT | (uint32_t)(strchr(DIGITS, text[i]) - DIGITS);
        bit_count += BITS_PER_DIGIT;
        if (bit_count >= 8) {
            bit_count -= 8;
            bytes[(*size)++] = (uint8_t)(bits >> bit_count);
        }
    }
    return bytes;
}
