/* Checksums, computed bit by bit: none is in a tick, and tables would cost flash. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* CRC-16/MODBUS. Over a frame that ends in its own CRC, the result is zero. */
uint16_t svl_crc16_modbus(const uint8_t *bytes, size_t size);

/* CRC-32 as in Ethernet and zip. Start with 0, and pass each result to the next call. */
uint32_t svl_crc32(uint32_t crc, const uint8_t *bytes, size_t size);

/* CRC-16/XMODEM, which CANopen's block transfer uses. */
uint16_t svl_crc16_xmodem(const uint8_t *bytes, size_t size);
