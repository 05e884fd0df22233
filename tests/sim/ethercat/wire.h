/* Frames for tests, put together byte by byte as ETG.1000.4 lays them out. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "firmware/base/bytes.h"

enum command {
    NOP,
    APRD,
    APWR,
    APRW,
    FPRD,
    FPWR,
    FPRW,
    BRD,
    BWR,
    BRW,
    LRD,
    LWR,
    LRW,
    ARMW,
    FRMW
};

#define US INT64_C(1000)
#define MS INT64_C(1000000)

struct wire {
    uint8_t bytes[1514];
    size_t size;
    uint8_t *last;
};

/* What came back in a datagram. */
struct answer {
    uint64_t value;
    uint16_t counter;
    uint16_t slave;
    uint16_t events;
};

/* Slave and offset, as the 32 bits that a logical address takes up. */
static inline uint32_t at(int slave, uint16_t offset)
{
    return (uint32_t)offset << 16 | (uint16_t)slave;
}

/* Returns the datagram's header. Its data starts with the value, and goes on with zeros. */
static inline uint8_t *wire_add(struct wire *self, enum command command, uint32_t address,
                                uint16_t size, uint64_t value)
{
    if (self->last == NULL) {
        svl_put_le16(&self->bytes[12], 0xA488);
        self->size = 16;
    } else {
        self->last[7] |= 0x80;
    }
    uint8_t *header = &self->bytes[self->size];
    header[0] = (uint8_t)command;
    svl_put_le32(header + 2, address);
    svl_put_le16(header + 6, size);
    for (size_t i = 0; i < size && i < sizeof value; i++) {
        header[10 + i] = (uint8_t)(value >> 8 * i);
    }
    self->size += 12u + size;
    self->last = header;
    svl_put_le16(&self->bytes[14], (uint16_t)(0x1000 | (self->size - 16)));
    return header;
}

static inline struct answer answer_in(const uint8_t *header)
{
    const size_t size = svl_get_le16(header + 6) & 0x7FF;
    struct answer answer = {.counter = svl_get_le16(header + 10 + size),
                            .slave = svl_get_le16(header + 2),
                            .events = svl_get_le16(header + 8)};
    for (size_t i = 0; i < size && i < sizeof answer.value; i++) {
        answer.value |= (uint64_t)header[10 + i] << 8 * i;
    }
    return answer;
}

/* The eight bytes that set up and enable a SyncManager. */
static inline uint64_t sync_manager(uint16_t start, uint16_t size, uint8_t control)
{
    return start | (uint64_t)size << 16 | (uint64_t)control << 32 | UINT64_C(1) << 48;
}

struct mapping {
    uint32_t logical;
    uint16_t size;
    uint8_t start_bit;
    uint8_t stop_bit;
    uint16_t physical;
    uint8_t physical_bit;
    uint8_t type; /* 1 reads, 2 writes */
};

static inline void wire_add_fmmu(struct wire *self, int position, unsigned number,
                                 struct mapping mapping)
{
    uint8_t *data =
        wire_add(self, APWR, at(-position, (uint16_t)(0x600 + 16 * number)), 16, 0) + 10;
    svl_put_le32(data, mapping.logical);
    svl_put_le16(data + 4, mapping.size);
    data[6] = mapping.start_bit;
    data[7] = mapping.stop_bit;
    svl_put_le16(data + 8, mapping.physical);
    data[10] = mapping.physical_bit;
    data[11] = mapping.type;
    data[12] = 1;
}

static inline void assert_within(int64_t value, int64_t expected, int64_t tolerance)
{
    if (value < expected - tolerance || value > expected + tolerance) {
        fail_msg("%lld is not within %lld of %lld", (long long)value, (long long)tolerance,
                 (long long)expected);
    }
}
