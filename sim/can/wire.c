#include "sim/can/wire.h"

enum {
    BASE_ID_BITS = 11,
    EXTENSION_BITS = 18,
    SIZE_BITS = 4,
    CRC_BITS = 15,
    CRC_POLYNOMIAL = 0x4599,
    LONGEST_RUN = 5,
    TRAILER_BITS = 13, /* the delimiters, the acknowledgement, the end of frame and the pause */
};

struct stream {
    unsigned bits;
    unsigned run;
    unsigned level;
    unsigned crc;
};

static void put(struct stream *self, uint32_t value, unsigned count)
{
    while (count-- > 0) {
        const unsigned bit = (value >> count) & 1u;
        const bool divides = (self->crc >> (CRC_BITS - 1)) != bit;
        self->crc = ((self->crc << 1) ^ (divides ? CRC_POLYNOMIAL : 0)) & ((1u << CRC_BITS) - 1);
        self->run = bit == self->level ? self->run + 1 : 1;
        self->level = bit;
        self->bits++;
        if (self->run == LONGEST_RUN) {
            *self = (struct stream){self->bits + 1, 1, bit ^ 1u, self->crc};
        }
    }
}

/* The arbitration field of an extended frame, in which a basic one has only the first 13 bits. */
uint32_t svl_can_frame_rank(const struct svl_can_frame *frame)
{
    const uint32_t remote = frame->remote ? 1 : 0;
    if (!frame->extended) {
        return (frame->id << 2 | remote << 1) << (EXTENSION_BITS + 1);
    }
    const uint32_t base = frame->id >> EXTENSION_BITS;
    const uint32_t extension = frame->id & ((1u << EXTENSION_BITS) - 1);
    return (base << 2 | 3u) << (EXTENSION_BITS + 1) | extension << 1 | remote;
}

unsigned svl_can_frame_bits(const struct svl_can_frame *frame)
{
    const unsigned all_bits = BASE_ID_BITS + 2 + EXTENSION_BITS + 1;
    const unsigned own_bits = frame->extended ? all_bits : BASE_ID_BITS + 2;
    struct stream stream = {.level = 1};
    put(&stream, 0, 1);
    put(&stream, svl_can_frame_rank(frame) >> (all_bits - own_bits), own_bits);
    put(&stream, 0, frame->extended ? 2 : 1);
    put(&stream, frame->size, SIZE_BITS);
    for (unsigned i = 0; i < frame->size && !frame->remote; i++) {
        put(&stream, frame->data[i], 8);
    }
    put(&stream, stream.crc, CRC_BITS);
    return stream.bits + TRAILER_BITS;
}
