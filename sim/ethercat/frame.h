/* An EtherCAT frame, taken apart once for all the chips that it passes. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum svl_addressing {
    SVL_ADDRESS_NOBODY,
    SVL_ADDRESS_POSITION,
    SVL_ADDRESS_STATION,
    SVL_ADDRESS_EVERYONE,
    SVL_ADDRESS_LOGICAL,
};

/* A mask, with the values that an FMMU's type has. */
enum svl_transfer {
    SVL_TRANSFER_READ = 1u << 0,
    SVL_TRANSFER_WRITE = 1u << 1,
    SVL_TRANSFER_BOTH = SVL_TRANSFER_READ | SVL_TRANSFER_WRITE,
};

enum {
    SVL_FRAME_MAX_BYTES = 2047, /* a chip takes a longer one for an error */
    SVL_DATAGRAM_OVERHEAD_BYTES = 12,
    SVL_FRAME_MAX_DATAGRAMS = SVL_FRAME_MAX_BYTES / SVL_DATAGRAM_OVERHEAD_BYTES,
};

struct svl_datagram {
    uint8_t *data; /* in the frame */
    uint16_t size;
    uint16_t slave;  /* position or station; the low half of a logical address */
    uint16_t offset; /* in the chip's memory; the high half of a logical address */
    uint16_t events; /* the IRQ field */
    uint16_t working_counter;
    uint8_t addressing;
    uint8_t transfer;
    bool others_write; /* whoever is not addressed writes what has been read */
};

struct svl_frame {
    uint8_t *bytes;
    size_t datagram_count;
    struct svl_datagram datagrams[SVL_FRAME_MAX_DATAGRAMS];
};

enum svl_frame_kind {
    SVL_FRAME_OF_DATAGRAMS, /* there are none in an EtherCAT frame of another type */
    SVL_FRAME_NOT_ETHERCAT,
    SVL_FRAME_BROKEN,
};

/* `bytes` starts at the destination address, and may hold a VLAN tag. */
enum svl_frame_kind svl_frame_parse(struct svl_frame *self, uint8_t *bytes, size_t size);

/* Write back what the chips have changed in the datagrams' headers, and mark the source address. */
void svl_frame_finish(const struct svl_frame *self);

static inline uint32_t svl_datagram_logical_address(const struct svl_datagram *self)
{
    return (uint32_t)self->offset << 16 | self->slave;
}
