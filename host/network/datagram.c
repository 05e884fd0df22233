#include "host/network/datagram.h"

#include <string.h>

#include "sim/ethercat/frame.h"

enum {
    HEADER_AT = 14,
    SHORTEST_FRAME_BYTES = 60,
    TYPE_DATAGRAMS = 0x1000,

    /* Within a datagram. */
    LENGTH_AT = 6,
    DATA_AT = 10,
    LENGTH_MASK = 0x07FF,
    MORE_FOLLOW = 0x8000,
};

void svl_datagrams_begin(struct svl_ethernet_frame *frame)
{
    /* To everyone, from a locally administered address, with the type of EtherCAT. */
    static const uint8_t ETHERNET_HEADER[HEADER_AT] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x02,
                                                       'S',  'V',  'L',  0x00, 0x01, 0x88, 0xA4};
    memcpy(frame->bytes, ETHERNET_HEADER, sizeof ETHERNET_HEADER);
    frame->size = SVL_FIRST_DATAGRAM_AT;
}

uint8_t *svl_datagrams_add(struct svl_ethernet_frame *frame, enum svl_ethercat_command command,
                           uint32_t address, size_t size)
{
    uint8_t *datagram = frame->bytes + SVL_FIRST_DATAGRAM_AT;
    while (datagram < frame->bytes + frame->size) {
        const uint16_t length = svl_get_le16(datagram + LENGTH_AT);
        svl_put_le16(datagram + LENGTH_AT, length | MORE_FOLLOW);
        datagram += SVL_DATAGRAM_OVERHEAD_BYTES + (length & LENGTH_MASK);
    }
    memset(datagram, 0, SVL_DATAGRAM_OVERHEAD_BYTES + size);
    datagram[0] = (uint8_t)command;
    svl_put_le32(datagram + SVL_DATAGRAM_ADDRESS_AT, address);
    svl_put_le16(datagram + LENGTH_AT, (uint16_t)size);
    frame->size += SVL_DATAGRAM_OVERHEAD_BYTES + size;
    svl_put_le16(frame->bytes + HEADER_AT,
                 (uint16_t)(TYPE_DATAGRAMS | (frame->size - SVL_FIRST_DATAGRAM_AT)));
    return datagram + DATA_AT;
}

void svl_datagrams_pad(struct svl_ethernet_frame *frame)
{
    while (frame->size < SHORTEST_FRAME_BYTES) {
        frame->bytes[frame->size++] = 0;
    }
}
