/* A frame of classic CAN: what crosses the seam between the firmware and a CAN controller. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_CAN_DATA_BYTES = 8,
    SVL_CAN_ID_MASK = 0x7FF,
    SVL_CAN_EXTENDED_ID_MASK = 0x1FFFFFFF,
};

struct svl_can_frame {
    uint32_t id;
    uint8_t size; /* of a remote frame: the size that it asks for */
    bool remote;
    bool extended;
    uint8_t data[SVL_CAN_DATA_BYTES];
};
