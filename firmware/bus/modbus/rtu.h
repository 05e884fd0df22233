/* A Modbus RTU station. The board gives it bytes, and tells it when the line falls silent. */
#pragma once

#include "firmware/dictionary/dictionary.h"

enum {
    SVL_MODBUS_MAX_FRAME_BYTES = 256,
    SVL_MODBUS_BROADCAST = 0
};

struct svl_modbus_rtu {
    uint8_t frame[SVL_MODBUS_MAX_FRAME_BYTES];
    size_t size;
    bool overrun;
    uint32_t requests; /* sound frames for this station; a link timeout watches the count */
};

void svl_modbus_rtu_receive(struct svl_modbus_rtu *self, const uint8_t *bytes, size_t size);

/* The frame has ended. Returns the size of the reply to send, or 0 to stay silent. */
size_t svl_modbus_rtu_silence(struct svl_modbus_rtu *self, struct svl_dictionary *dictionary,
                              uint8_t reply[SVL_MODBUS_MAX_FRAME_BYTES]);
