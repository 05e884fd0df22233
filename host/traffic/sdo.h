/* The SDOs and emergencies of CiA 301, which CANopen and CoE carry alike. */
#pragma once

#include "firmware/bus/sdo_format.h"
#include "host/network/letter.h"
#include "host/traffic/decode.h"

/* Bytes within a record; the size is 0 for a frame that never came. */
struct svl_sdo_frame {
    const uint8_t *bytes;
    size_t size;
};

/* Sets the record's address and fold, so that the polls of each object form a stream. */
void svl_sdo_classify(const uint8_t request[SVL_SDO_BYTES], struct svl_bus_record *record);

void svl_decode_sdo(const struct svl_model *model, struct svl_sdo_frame request,
                    struct svl_sdo_frame reply, struct svl_decoded *decoded);

void svl_decode_emergency(const struct svl_model *model, const uint8_t bytes[SVL_EMERGENCY_BYTES],
                          struct svl_decoded *decoded);
