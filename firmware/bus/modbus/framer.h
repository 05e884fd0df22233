/*
 * Finds Modbus RTU requests in the bytes that come from a serial port.
 *
 * On the wire, a silence of 3.5 characters ends a frame. A host or an emulated board cannot see
 * that silence: a USB adapter tears frames apart by tens of milliseconds, and a late read joins
 * them. So a request ends where its function code and its CRC say, and silence only decides what is
 * left over.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "firmware/base/timebase.h"

enum {
    SVL_RTU_FRAME_BYTES = 256,
    SVL_RTU_FRAMER_BYTES = 2 * SVL_RTU_FRAME_BYTES,
};

/* How long the rest of a request may take to come. */
#define SVL_RTU_PATIENCE_NS (500 * SVL_NS_PER_MS)

/* Zeroed, it is empty. */
struct svl_rtu_framer {
    uint8_t bytes[SVL_RTU_FRAMER_BYTES];
    bool follows_gap[SVL_RTU_FRAMER_BYTES];
    size_t size;
    int64_t heard_ns;
};

struct svl_rtu_frame {
    uint8_t bytes[SVL_RTU_FRAME_BYTES];
    size_t size;
};

enum svl_rtu_finding {
    SVL_RTU_NOTHING,
    SVL_RTU_FRAME,    /* for the stations to judge: its CRC may be bad */
    SVL_RTU_FRAGMENT, /* noise, or the start of a request that never ended */
};

static inline size_t svl_rtu_framer_room(const struct svl_rtu_framer *self)
{
    return SVL_RTU_FRAMER_BYTES - self->size;
}

/* Adds what one read gave: at least one byte, and no more than there is room for. */
void svl_rtu_framer_put(struct svl_rtu_framer *self, const uint8_t *bytes, size_t size,
                        int64_t now_ns);

/* Removes the next finding. At SVL_NEVER, every silence has passed. A full framer has one. */
enum svl_rtu_finding svl_rtu_framer_take(struct svl_rtu_framer *self, int64_t now_ns,
                                         struct svl_rtu_frame *frame);

/* When there will be a finding, if no more bytes come. */
int64_t svl_rtu_framer_deadline(const struct svl_rtu_framer *self);
