#include "firmware/base/crc.h"

static uint32_t reflected_crc(uint32_t crc, uint32_t polynomial, const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++) {
            crc = (crc >> 1) ^ ((crc & 1u) != 0 ? polynomial : 0);
        }
    }
    return crc;
}

uint16_t svl_crc16_modbus(const uint8_t *bytes, size_t size)
{
    return (uint16_t)reflected_crc(0xFFFFu, 0xA001u, bytes, size);
}

uint32_t svl_crc32(uint32_t crc, const uint8_t *bytes, size_t size)
{
    return ~reflected_crc(~crc, 0xEDB88320u, bytes, size);
}

uint16_t svl_crc16_xmodem(const uint8_t *bytes, size_t size)
{
    uint16_t crc = 0;
    for (size_t i = 0; i < size; i++) {
        crc ^= (uint16_t)(bytes[i] << 8);
        for (int bit = 0; bit < 8; bit++) {
            crc = (uint16_t)(crc << 1 ^ ((crc & 0x8000u) != 0 ? 0x1021 : 0));
        }
    }
    return crc;
}
