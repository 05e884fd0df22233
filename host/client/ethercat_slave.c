#include "host/client/ethercat_slave.h"

#include <string.h>

#include "firmware/base/bytes.h"
#include "host/network/datagram.h"
#include "host/network/waiting.h"
#include "sim/ethercat/memory.h"

enum {
    EEPROM_READ = 0x0100,
    EEPROM_ERROR = 0x2000,
    EEPROM_BUSY = 0x8000,
};

static const int64_t POLLING_PAUSE_NS = 100000;

static bool is_echo_of(const struct svl_ethernet_frame *frame,
                       const struct svl_ethernet_frame *sent)
{
    const uint8_t *back = frame->bytes + SVL_FIRST_DATAGRAM_AT;
    const uint8_t *own = sent->bytes + SVL_FIRST_DATAGRAM_AT;
    const size_t offset_and_length_bytes = 4;
    return frame->size >= sent->size && back[0] == own[0] &&
           back[SVL_DATAGRAM_INDEX_AT] == own[SVL_DATAGRAM_INDEX_AT] &&
           memcmp(back + SVL_DATAGRAM_OFFSET_AT, own + SVL_DATAGRAM_OFFSET_AT,
                  offset_and_length_bytes) == 0;
}

static bool send_round(struct svl_far_slave *self, struct svl_ethernet_frame *sent,
                       struct svl_ethernet_frame *back)
{
    for (unsigned attempt = 0; attempt <= self->retries; attempt++) {
        sent->bytes[SVL_FIRST_DATAGRAM_AT + SVL_DATAGRAM_INDEX_AT] = ++self->index;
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

static bool transact(struct svl_far_slave *self, enum svl_ethercat_command command,
                     uint16_t address, uint8_t *bytes, size_t count, struct svl_error *error)
{
    const struct svl_client_route *route = &self->route;
    struct svl_ethernet_frame sent;
    svl_datagrams_begin(&sent);
    uint8_t *data = svl_datagrams_add(
        &sent, command, svl_positional_address((size_t)route->station, address), count);
    const ptrdiff_t data_at = (uint8_t *)memcpy(data, bytes, count) - sent.bytes;
    svl_datagrams_pad(&sent);

    struct svl_ethernet_frame back;
    if (!send_round(self, &sent, &back)) {
        return svl_fail(error, "no EtherCAT frame comes back on %s; check the cable and the power",
                        route->target);
    }
    /* Each slave counts the position up. */
    const int slaves =
        (uint16_t)(svl_get_le16(back.bytes + SVL_FIRST_DATAGRAM_AT + SVL_DATAGRAM_ADDRESS_AT) +
                   route->station);
    if (slaves <= route->station) {
        return svl_fail(error, "%s has no slave at position %d; they count from 0, and it has %d",
                        route->target, route->station, slaves);
    }
    memcpy(bytes, back.bytes + data_at, count);
    return svl_working_counter(back.bytes + data_at, count) == 1 ||
           svl_fail(error, "EtherCAT slave %d takes no access at %04Xh; is another master at work?",
                    route->station, address);
}

bool svl_far_slave_read(struct svl_far_slave *self, uint16_t address, uint8_t *bytes, size_t count,
                        struct svl_error *error)
{
    memset(bytes, 0, count);
    return transact(self, SVL_APRD, address, bytes, count, error);
}

bool svl_far_slave_write(struct svl_far_slave *self, uint16_t address, const uint8_t *bytes,
                         size_t count, struct svl_error *error)
{
    uint8_t copy[SVL_MAX_MAILBOX_BYTES];
    return transact(self, SVL_APWR, address, memcpy(copy, bytes, count), count, error);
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
