#include "host/client/ethercat_slave.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "host/client/waiting.h"
#include "sim/ethercat/memory.h"

enum command {
    POSITION_READ = 1,
    POSITION_WRITE = 2,
};

/* The places in a frame of one datagram. */
enum {
    LENGTH_AT = 14,
    COMMAND_AT = 16,
    INDEX_AT = 17,
    POSITION_AT = 18,
    ADDRESS_AT = 20,
    COUNT_AT = 22,
    DATA_AT = 26,
    COUNTER_BYTES = 2,
    SHORTEST_FRAME = 60,
    HOLDS_DATAGRAMS = 0x1000,
};

enum {
    EEPROM_READ = 0x0100,
    EEPROM_ERROR = 0x2000,
    EEPROM_BUSY = 0x8000,
};

static const int64_t POLLING_PAUSE_NS = 100000;

/* To everyone, from a locally administered address, with the type of EtherCAT. */
static const uint8_t ETHERNET_HEADER[LENGTH_AT] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0x02,
                                                   'S',  'V',  'L',  0x00, 0x01, 0x88, 0xA4};

static bool is_echo_of(const struct svl_ethernet_frame *frame,
                       const struct svl_ethernet_frame *sent)
{
    return frame->size >= sent->size && frame->bytes[COMMAND_AT] == sent->bytes[COMMAND_AT] &&
           frame->bytes[INDEX_AT] == sent->bytes[INDEX_AT] &&
           memcmp(frame->bytes + ADDRESS_AT, sent->bytes + ADDRESS_AT, 4) == 0;
}

static bool send_round(struct svl_far_slave *self, struct svl_ethernet_frame *sent,
                       struct svl_ethernet_frame *back)
{
    for (unsigned attempt = 0; attempt <= self->retries; attempt++) {
        sent->bytes[INDEX_AT] = ++self->index;
        svl_ethernet_send(&self->cable, sent);
        const int64_t deadline_ns = svl_deadline_in(self->route.timeout_ms);
        while (svl_await_input(self->cable.descriptor, deadline_ns)) {
            if (svl_ethernet_receive(&self->cable, back) && is_echo_of(back, sent)) {
                return true;
            }
        }
    }
    return false;
}

static bool transact(struct svl_far_slave *self, enum command command, uint16_t address,
                     uint8_t *bytes, size_t count, struct svl_error *error)
{
    const struct svl_client_route *route = &self->route;
    const size_t size = DATA_AT + count + COUNTER_BYTES;
    struct svl_ethernet_frame sent = {.size = size > SHORTEST_FRAME ? size : SHORTEST_FRAME};
    memcpy(sent.bytes, ETHERNET_HEADER, sizeof ETHERNET_HEADER);
    svl_put_le16(sent.bytes + LENGTH_AT, (uint16_t)((size - COMMAND_AT) | HOLDS_DATAGRAMS));
    sent.bytes[COMMAND_AT] = (uint8_t)command;
    svl_put_le16(sent.bytes + POSITION_AT, (uint16_t)-route->station);
    svl_put_le16(sent.bytes + ADDRESS_AT, address);
    svl_put_le16(sent.bytes + COUNT_AT, (uint16_t)count);
    memcpy(sent.bytes + DATA_AT, bytes, count);

    struct svl_ethernet_frame back;
    if (!send_round(self, &sent, &back)) {
        return svl_fail(error, "no EtherCAT frame comes back on %s; check the cable and the power",
                        route->target);
    }
    /* Each slave counts the position up. */
    const int slaves = (uint16_t)(svl_get_le16(back.bytes + POSITION_AT) + route->station);
    if (slaves <= route->station) {
        return svl_fail(error, "%s has no slave at position %d; they count from 0, and it has %d",
                        route->target, route->station, slaves);
    }
    memcpy(bytes, back.bytes + DATA_AT, count);
    return svl_get_le16(back.bytes + DATA_AT + count) == 1 ||
           svl_fail(error, "EtherCAT slave %d takes no access at %04Xh; is another master at work?",
                    route->station, address);
}

bool svl_far_slave_read(struct svl_far_slave *self, uint16_t address, uint8_t *bytes, size_t count,
                        struct svl_error *error)
{
    memset(bytes, 0, count);
    return transact(self, POSITION_READ, address, bytes, count, error);
}

bool svl_far_slave_write(struct svl_far_slave *self, uint16_t address, const uint8_t *bytes,
                         size_t count, struct svl_error *error)
{
    uint8_t copy[SVL_MAX_MAILBOX_BYTES];
    return transact(self, POSITION_WRITE, address, memcpy(copy, bytes, count), count, error);
}

bool svl_far_slave_await(struct svl_far_slave *self, struct svl_awaited_bits awaited,
                         int64_t deadline_ns, struct svl_error *error)
{
    uint8_t bytes[2];
    while (svl_monotonic_ns() < deadline_ns &&
           svl_far_slave_read(self, awaited.address, bytes, sizeof bytes, error)) {
        const uint16_t bits = svl_get_le16(bytes);
        if ((bits & awaited.alarming) != 0 || (bits & awaited.mask) == awaited.wanted) {
            return (bits & awaited.alarming) == 0;
        }
        svl_pause_ns(POLLING_PAUSE_NS);
    }
    return false;
}

bool svl_far_slave_read_eeprom(struct svl_far_slave *self, uint16_t word, uint8_t bytes[4],
                               struct svl_error *error)
{
    uint8_t order[6] = {0};
    svl_put_le16(order, EEPROM_READ);
    svl_put_le16(order + 2, word);
    const struct svl_awaited_bits done = {SVL_ESC_EEPROM_CONTROL, EEPROM_BUSY, 0, EEPROM_ERROR};
    (void)svl_fail(error, "the EEPROM of EtherCAT slave %d cannot be read", self->route.station);
    return svl_far_slave_write(self, SVL_ESC_EEPROM_CONTROL, order, sizeof order, error) &&
           svl_far_slave_await(self, done, svl_deadline_in(self->route.timeout_ms), error) &&
           svl_far_slave_read(self, SVL_ESC_EEPROM_DATA, bytes, 4, error);
}
