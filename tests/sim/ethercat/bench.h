/* One slave controller on its own, with the test as both its master and its application. */
#pragma once

#include "sim/ethercat/esc.h"
#include "tests/sim/ethercat/wire.h"

static const struct svl_esc_design ET1100 = {8, true, true, 1};

/* A configuration area of zeros has the checksum 30h. */
static inline void power_on(struct svl_esc *esc, struct svl_esc_design design)
{
    svl_esc_init(esc, design);
    memset(esc->eeprom.bytes, 0, 16);
    esc->eeprom.bytes[14] = 0x30;
    svl_esc_reset(esc);
    svl_ports_set_link(esc, SVL_PORT_IN, true);
}

static inline void pass(struct svl_esc *esc, struct wire *wire)
{
    struct svl_frame frame;
    assert_int_equal(svl_frame_parse(&frame, wire->bytes, wire->size), SVL_FRAME_OF_DATAGRAMS);
    svl_esc_pass(esc, &frame, (struct svl_passage){esc->now_ns, esc->now_ns});
    svl_frame_finish(&frame);
}

static inline struct answer ask(struct svl_esc *esc, enum command command, uint32_t address,
                                uint16_t size, uint64_t value)
{
    struct wire wire = {0};
    const uint8_t *header = wire_add(&wire, command, address, size, value);
    pass(esc, &wire);
    return answer_in(header);
}

/* Returns the working counter. */
static inline uint16_t put(struct svl_esc *esc, uint16_t address, uint16_t size, uint64_t value)
{
    return ask(esc, APWR, at(0, address), size, value).counter;
}

static inline uint64_t get(struct svl_esc *esc, uint16_t address, uint16_t size)
{
    const struct answer answer = ask(esc, APRD, at(0, address), size, 0);
    assert_int_equal(answer.counter, 1);
    return answer.value;
}

static inline uint64_t pdi_get(struct svl_esc *esc, uint16_t address, size_t size)
{
    uint8_t bytes[8] = {0};
    svl_esc_application_port(esc).read(esc, address, bytes, size);
    return svl_get_le64(bytes);
}

static inline void pdi_put(struct svl_esc *esc, uint16_t address, size_t size, uint64_t value)
{
    uint8_t bytes[8];
    svl_put_le64(bytes, value);
    svl_esc_application_port(esc).write(esc, address, bytes, size);
}

/* Returns the time of the last SYNC0 on the way. */
static inline int64_t let_pass(struct svl_esc *esc, int64_t duration_ns)
{
    return svl_esc_advance(esc, esc->now_ns + duration_ns);
}
