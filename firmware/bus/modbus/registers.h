/* The Modbus application layer: functions 03, 06 and 10h on a dictionary's holding registers. */
#pragma once

#include "firmware/dictionary/dictionary.h"

enum svl_modbus_function {
    SVL_MODBUS_READ = 0x03,
    SVL_MODBUS_WRITE_ONE = 0x06,
    SVL_MODBUS_WRITE_MANY = 0x10,
    SVL_MODBUS_EXCEPTION_FLAG = 0x80,
};

enum svl_modbus_exception {
    SVL_MODBUS_OK = 0,
    SVL_MODBUS_ILLEGAL_FUNCTION = 1,
    SVL_MODBUS_ILLEGAL_ADDRESS = 2,
    SVL_MODBUS_ILLEGAL_VALUE = 3,
    SVL_MODBUS_DEVICE_FAILURE = 4,
};

enum {
    SVL_MODBUS_MAX_PDU_BYTES = 253
};

/*
 * Serves one request, which starts at its function code, and returns the size of the reply.
 * A write of several registers is taken whole or not at all.
 */
size_t svl_modbus_serve(struct svl_dictionary *dictionary, const uint8_t *request, size_t size,
                        uint8_t reply[SVL_MODBUS_MAX_PDU_BYTES]);

size_t svl_modbus_refuse(uint8_t function, uint8_t exception, uint8_t *reply);
