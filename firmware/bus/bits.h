/* Values of up to 32 bits at any bit of a buffer, the lowest bit first, as PDOs hold them. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "firmware/base/bytes.h"

static inline uint32_t svl_get_bits(const uint8_t *bytes, size_t first, size_t count)
{
    if (first % 8 == 0 && count == 32) {
        return svl_get_le32(bytes + first / 8);
    }
    if (first % 8 == 0 && count == 16) {
        return svl_get_le16(bytes + first / 8);
    }
    if (first % 8 == 0 && count == 8) {
        return bytes[first / 8];
    }
    uint64_t window = 0;
    for (size_t place = (first + count + 7) / 8; place > first / 8; place--) {
        window = window << 8 | bytes[place - 1];
    }
    return (uint32_t)(window >> first % 8 & ((UINT64_C(1) << count) - 1));
}

/* Into bits that are zero. */
static inline void svl_put_bits(uint8_t *bytes, size_t first, size_t count, uint32_t value)
{
    if (first % 8 == 0 && count == 32) {
        svl_put_le32(bytes + first / 8, value);
        return;
    }
    if (first % 8 == 0 && count == 16) {
        svl_put_le16(bytes + first / 8, (uint16_t)value);
        return;
    }
    uint64_t window = (value & ((UINT64_C(1) << count) - 1)) << first % 8;
    for (size_t place = first / 8; window != 0; place++, window >>= 8) {
        bytes[place] |= (uint8_t)window;
    }
}
