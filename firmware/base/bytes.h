/* Wire formats: integers to and from bytes, in either order, at any alignment. */
#pragma once

#include <stdint.h>

static inline uint16_t svl_get_le16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] | bytes[1] << 8);
}

static inline uint32_t svl_get_le32(const uint8_t *bytes)
{
    return svl_get_le16(bytes) | (uint32_t)svl_get_le16(bytes + 2) << 16;
}

static inline uint64_t svl_get_le64(const uint8_t *bytes)
{
    return svl_get_le32(bytes) | (uint64_t)svl_get_le32(bytes + 4) << 32;
}

static inline uint16_t svl_get_be16(const uint8_t *bytes)
{
    return (uint16_t)(bytes[0] << 8 | bytes[1]);
}

static inline void svl_put_le16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)value;
    bytes[1] = (uint8_t)(value >> 8);
}

static inline void svl_put_le32(uint8_t *bytes, uint32_t value)
{
    svl_put_le16(bytes, (uint16_t)value);
    svl_put_le16(bytes + 2, (uint16_t)(value >> 16));
}

static inline void svl_put_le64(uint8_t *bytes, uint64_t value)
{
    svl_put_le32(bytes, (uint32_t)value);
    svl_put_le32(bytes + 4, (uint32_t)(value >> 32));
}

static inline void svl_put_be16(uint8_t *bytes, uint16_t value)
{
    bytes[0] = (uint8_t)(value >> 8);
    bytes[1] = (uint8_t)value;
}
