/* EtherCAT frames, as a master puts them together. */
#pragma once

#include "firmware/base/bytes.h"
#include "host/network/ethernet.h"

enum svl_ethercat_command {
    SVL_APRD = 1,
    SVL_APWR = 2,
    SVL_BRD = 7,
    SVL_BWR = 8,
    SVL_LRW = 12,
    SVL_ARMW = 13,
};

enum {
    SVL_FIRST_DATAGRAM_AT = 16,

    /* Within a datagram, after its command. */
    SVL_DATAGRAM_INDEX_AT = 1,
    SVL_DATAGRAM_ADDRESS_AT = 2,
    SVL_DATAGRAM_OFFSET_AT = 4,
};

/* The address of a register in the slave at this place of the line. */
static inline uint32_t svl_positional_address(size_t position, uint16_t offset)
{
    return (uint32_t)offset << 16 | (uint16_t)(0 - position);
}

/* A frame with no datagram yet. */
void svl_datagrams_begin(struct svl_ethernet_frame *frame);

/* Returns its data, all zero, which must fit. The answer comes back in the same place. */
uint8_t *svl_datagrams_add(struct svl_ethernet_frame *frame, enum svl_ethercat_command command,
                           uint32_t address, size_t size);

/* After the last datagram: to the shortest frame that a real cable takes. */
void svl_datagrams_pad(struct svl_ethernet_frame *frame);

static inline unsigned svl_working_counter(const uint8_t *data, size_t size)
{
    return svl_get_le16(data + size);
}
