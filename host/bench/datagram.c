#include "host/bench/datagram.h"

#include <string.h>

enum {
    ADDRESS_BYTES = 6,
    ETHERTYPE_AT = 2 * ADDRESS_BYTES,
    ETHERTYPE_ETHERCAT = 0x88A4,
    HEADER_AT = ETHERTYPE_AT + 2,
    FIRST_DATAGRAM_AT = HEADER_AT + 2,
    LONGEST_FRAME_BYTES = HEADER_AT + 1500,
    TYPE_DATAGRAMS = 0x1000,

    /* Within a datagram. */
    ADDRESS_AT = 2,
    LENGTH_AT = 6,
    DATA_AT = 10,
    OVERHEAD_BYTES = DATA_AT + 2,
    LENGTH_MASK = 0x07FF,
    MORE_FOLLOW = 0x8000,
};

void svl_datagrams_begin(struct svl_ethernet_frame *frame)
{
    memset(frame->bytes, 0xFF, ADDRESS_BYTES);
    memset(frame->bytes + ADDRESS_BYTES, 0, ADDRESS_BYTES);
    svl_put_be16(frame->bytes + ETHERTYPE_AT, ETHERTYPE_ETHERCAT);
    frame->size = FIRST_DATAGRAM_AT;
}

size_t svl_datagrams_room(const struct svl_ethernet_frame *frame)
{
    const size_t left = LONGEST_FRAME_BYTES - frame->size;
    return left > OVERHEAD_BYTES ? left - OVERHEAD_BYTES : 0;
}

uint8_t *svl_datagrams_add(struct svl_ethernet_frame *frame, enum svl_ethercat_command command,
                           uint32_t address, size_t size)
{
    uint8_t *datagram = frame->bytes + FIRST_DATAGRAM_AT;
    while (datagram < frame->bytes + frame->size) {
        const uint16_t length = svl_get_le16(datagram + LENGTH_AT);
        svl_put_le16(datagram + LENGTH_AT, length | MORE_FOLLOW);
        datagram += OVERHEAD_BYTES + (length & LENGTH_MASK);
    }
    memset(datagram, 0, OVERHEAD_BYTES + size);
    datagram[0] = (uint8_t)command;
    svl_put_le32(datagram + ADDRESS_AT, address);
    svl_put_le16(datagram + LENGTH_AT, (uint16_t)size);
    frame->size += OVERHEAD_BYTES + size;
    svl_put_le16(frame->bytes + HEADER_AT,
                 (uint16_t)(TYPE_DATAGRAMS | (frame->size - FIRST_DATAGRAM_AT)));
    return datagram + DATA_AT;
}
