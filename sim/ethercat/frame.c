#include "sim/ethercat/frame.h"

#include "firmware/base/bytes.h"

enum {
    SOURCE_ADDRESS_AT = 6,
    LOCALLY_ADMINISTERED = 0x02,
    ETHERTYPE_AT = 12,
    ETHERTYPE_BYTES = 2,
    ETHERTYPE_VLAN = 0x8100,
    ETHERTYPE_ETHERCAT = 0x88A4,
    VLAN_TAG_BYTES = 4,

    HEADER_BYTES = 2,
    HEADER_TYPE_SHIFT = 12,
    TYPE_DATAGRAMS = 1,
};

/* A datagram's header. */
enum {
    COMMAND_AT = 0,
    SLAVE_AT = 2,
    OFFSET_AT = 4,
    LENGTH_AT = 6,
    EVENTS_AT = 8,
    DATA_AT = 10,

    LENGTH_MASK = 0x07FF,
    MORE_FOLLOW = 0x8000,
};

enum command {
    COMMAND_NOP,
    COMMAND_APRD,
    COMMAND_APWR,
    COMMAND_APRW,
    COMMAND_FPRD,
    COMMAND_FPWR,
    COMMAND_FPRW,
    COMMAND_BRD,
    COMMAND_BWR,
    COMMAND_BRW,
    COMMAND_LRD,
    COMMAND_LWR,
    COMMAND_LRW,
    COMMAND_ARMW,
    COMMAND_FRMW,
    COMMAND_COUNT,
};

static const struct meaning {
    uint8_t addressing;
    uint8_t transfer;
    bool others_write;
} meanings[COMMAND_COUNT] = {
    [COMMAND_NOP] = {SVL_ADDRESS_NOBODY, 0, false},
    [COMMAND_APRD] = {SVL_ADDRESS_POSITION, SVL_TRANSFER_READ, false},
    [COMMAND_APWR] = {SVL_ADDRESS_POSITION, SVL_TRANSFER_WRITE, false},
    [COMMAND_APRW] = {SVL_ADDRESS_POSITION, SVL_TRANSFER_BOTH, false},
    [COMMAND_FPRD] = {SVL_ADDRESS_STATION, SVL_TRANSFER_READ, false},
    [COMMAND_FPWR] = {SVL_ADDRESS_STATION, SVL_TRANSFER_WRITE, false},
    [COMMAND_FPRW] = {SVL_ADDRESS_STATION, SVL_TRANSFER_BOTH, false},
    [COMMAND_BRD] = {SVL_ADDRESS_EVERYONE, SVL_TRANSFER_READ, false},
    [COMMAND_BWR] = {SVL_ADDRESS_EVERYONE, SVL_TRANSFER_WRITE, false},
    [COMMAND_BRW] = {SVL_ADDRESS_EVERYONE, SVL_TRANSFER_BOTH, false},
    [COMMAND_LRD] = {SVL_ADDRESS_LOGICAL, SVL_TRANSFER_READ, false},
    [COMMAND_LWR] = {SVL_ADDRESS_LOGICAL, SVL_TRANSFER_WRITE, false},
    [COMMAND_LRW] = {SVL_ADDRESS_LOGICAL, SVL_TRANSFER_BOTH, false},
    [COMMAND_ARMW] = {SVL_ADDRESS_POSITION, SVL_TRANSFER_READ, true},
    [COMMAND_FRMW] = {SVL_ADDRESS_STATION, SVL_TRANSFER_READ, true},
};

static struct svl_datagram datagram_at(uint8_t *header, uint16_t size)
{
    const uint8_t command = header[COMMAND_AT];
    const struct meaning meaning = meanings[command < COMMAND_COUNT ? command : COMMAND_NOP];
    return (struct svl_datagram){
        .data = header + DATA_AT,
        .size = size,
        .slave = svl_get_le16(header + SLAVE_AT),
        .offset = svl_get_le16(header + OFFSET_AT),
        .events = svl_get_le16(header + EVENTS_AT),
        .working_counter = svl_get_le16(header + DATA_AT + size),
        .addressing = meaning.addressing,
        .transfer = meaning.transfer,
        .others_write = meaning.others_write,
    };
}

/* Like a chip, this follows the datagrams' own lengths, and ignores the one in the frame header. */
static bool parse_datagrams(struct svl_frame *self, uint8_t *next, size_t left)
{
    while (left >= SVL_DATAGRAM_OVERHEAD_BYTES) {
        const uint16_t length = svl_get_le16(next + LENGTH_AT);
        const uint16_t size = length & LENGTH_MASK;
        const size_t whole = (size_t)size + SVL_DATAGRAM_OVERHEAD_BYTES;
        if (whole > left) {
            return false;
        }
        self->datagrams[self->datagram_count++] = datagram_at(next, size);
        if ((length & MORE_FOLLOW) == 0) {
            return true;
        }
        next += whole;
        left -= whole;
    }
    return false;
}

static bool has_type(const uint8_t *bytes, size_t size, size_t at, uint16_t type)
{
    return size >= at + ETHERTYPE_BYTES && svl_get_be16(bytes + at) == type;
}

enum svl_frame_kind svl_frame_parse(struct svl_frame *self, uint8_t *bytes, size_t size)
{
    self->bytes = bytes;
    self->datagram_count = 0;

    const bool tagged = has_type(bytes, size, ETHERTYPE_AT, ETHERTYPE_VLAN);
    const size_t type_at = ETHERTYPE_AT + (tagged ? VLAN_TAG_BYTES : 0);
    if (!has_type(bytes, size, type_at, ETHERTYPE_ETHERCAT)) {
        return SVL_FRAME_NOT_ETHERCAT;
    }
    const size_t header_at = type_at + ETHERTYPE_BYTES;
    const size_t first_at = header_at + HEADER_BYTES;
    if (size < first_at || size > SVL_FRAME_MAX_BYTES) {
        return SVL_FRAME_BROKEN;
    }
    if (svl_get_le16(bytes + header_at) >> HEADER_TYPE_SHIFT != TYPE_DATAGRAMS) {
        return SVL_FRAME_OF_DATAGRAMS;
    }
    return parse_datagrams(self, bytes + first_at, size - first_at) ? SVL_FRAME_OF_DATAGRAMS
                                                                    : SVL_FRAME_BROKEN;
}

void svl_frame_finish(const struct svl_frame *self)
{
    self->bytes[SOURCE_ADDRESS_AT] |= LOCALLY_ADMINISTERED;
    for (size_t i = 0; i < self->datagram_count; i++) {
        const struct svl_datagram *datagram = &self->datagrams[i];
        uint8_t *header = datagram->data - DATA_AT;
        svl_put_le16(header + SLAVE_AT, datagram->slave);
        svl_put_le16(header + EVENTS_AT, datagram->events);
        svl_put_le16(datagram->data + datagram->size, datagram->working_counter);
    }
}
