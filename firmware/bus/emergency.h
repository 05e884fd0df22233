/* The emergencies of CiA 301 that wait to be sent, and the error register that goes with them. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SVL_EMERGENCY_BYTES = 8,
    SVL_EMERGENCY_QUEUE_SIZE = 8,
    SVL_ERROR_RESET = 0x0000, /* the code that says that an error has gone */
};

struct svl_emergency {
    uint16_t error_code;
    uint8_t error_register;
    uint8_t axis; /* this and the next are in the maker's five bytes */
    uint16_t alarm_number;
};

struct svl_emergencies {
    struct svl_emergency queue[SVL_EMERGENCY_QUEUE_SIZE];
    size_t count;
};

/* The bits of object 1001h that this error sets. */
uint8_t svl_error_register_bits(uint16_t error_code);

/* A full queue drops the oldest, so that the last one sent tells how things stand. */
void svl_emergencies_add(struct svl_emergencies *self, struct svl_emergency emergency);

/* The oldest, as it goes on the wire, if there is one. */
bool svl_emergencies_take(struct svl_emergencies *self, uint8_t bytes[SVL_EMERGENCY_BYTES]);
