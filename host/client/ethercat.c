/*
 * The least of an EtherCAT master that CoE needs. A slave in INIT is taken to PreOP, and put back
 * afterwards; in any other state it is left as it is.
 */
#include "host/client/sdo.h"

#include <stdlib.h>
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/esc.h"
#include "host/client/ethercat_slave.h"
#include "host/network/waiting.h"

enum {
    FIRST_MAILBOX_WORD = 0x18, /* of the EEPROM: each mailbox's start and length */
    MAILBOX_SETUP_BYTES = 2 * SVL_SM_REGISTER_BYTES,
    STATE_CHANGE_MS = 3000, /* that ETG.2000 allows by default */
};

struct ethercat_client {
    struct svl_far_slave slave;
    uint8_t setup[MAILBOX_SETUP_BYTES]; /* the registers of SM0 and SM1 */
    uint8_t setup_found[MAILBOX_SETUP_BYTES];
    bool was_in_init;
};

struct box {
    uint16_t start;
    uint16_t length;
    struct svl_awaited_bits full;
};

static struct box box_of(const struct ethercat_client *self, enum svl_sync_manager which)
{
    const size_t at = (size_t)which * SVL_SM_REGISTER_BYTES;
    const uint16_t full = SVL_SM_STATUS_MAILBOX_FULL << 8;
    return (struct box){
        .start = svl_get_le16(self->setup + at + SVL_SM_START),
        .length = svl_get_le16(self->setup + at + SVL_SM_LENGTH),
        .full = {(uint16_t)(SVL_ESC_SYNC_MANAGERS + at + SVL_SM_CONTROL), full, full, 0},
    };
}

static bool send_request(void *context, const uint8_t request[SVL_SDO_BYTES],
                         struct svl_error *error)
{
    struct ethercat_client *self = context;
    const struct box in = box_of(self, SVL_SM_MAILBOX_IN);
    const struct box out = box_of(self, SVL_SM_MAILBOX_OUT);

    /* A slave whose last answer lies unread takes no new request. */
    uint8_t stale[SVL_MAX_MAILBOX_BYTES];
    if (!svl_far_slave_read(&self->slave, in.full.address, stale, 2, error) ||
        ((svl_get_le16(stale) & in.full.mask) != 0 &&
         !svl_far_slave_read(&self->slave, in.start, stale, in.length, error))) {
        return false;
    }
    /* The counter stays 0, which no slave takes for a repeat, whatever a master sent before. */
    uint8_t letter[SVL_MAX_MAILBOX_BYTES] = {SVL_COE_HEADER_BYTES + SVL_SDO_BYTES};
    letter[SVL_LETTER_TYPE_AT] = SVL_LETTER_TYPE_COE;
    svl_put_le16(letter + SVL_MAILBOX_HEADER_BYTES, SVL_COE_SDO_REQUEST << SVL_COE_SERVICE_SHIFT);
    memcpy(letter + SVL_LETTER_BODY_AT, request, SVL_SDO_BYTES);
    return svl_far_slave_write(&self->slave, out.start, letter, out.length, error);
}

static bool receive_answer(void *context, int64_t deadline_ns, struct svl_sdo_answer *answer,
                           struct svl_error *error)
{
    struct ethercat_client *self = context;
    const struct box in = box_of(self, SVL_SM_MAILBOX_IN);
    uint8_t letter[SVL_MAX_MAILBOX_BYTES];
    while (svl_far_slave_await(&self->slave, in.full, deadline_ns, error) &&
           svl_far_slave_read(&self->slave, in.start, letter, in.length, error)) {
        const size_t end = svl_letter_size(letter);
        const unsigned service = svl_letter_service(letter);
        /* An abort comes as a request. */
        if (end > SVL_LETTER_BODY_AT && end <= in.length &&
            (service == SVL_COE_SDO_RESPONSE || service == SVL_COE_SDO_REQUEST)) {
            answer->size = end - SVL_LETTER_BODY_AT;
            memcpy(answer->bytes, letter + SVL_LETTER_BODY_AT, answer->size);
            return true;
        }
    }
    return false;
}

static bool change_state(struct svl_far_slave *slave, enum svl_al_state state,
                         struct svl_error *error)
{
    const uint8_t control[2] = {(uint8_t)(state | SVL_AL_ERROR)};
    const struct svl_awaited_bits reached = {SVL_ESC_AL_STATUS, SVL_AL_STATE_MASK, state, 0};
    const int64_t deadline_ns = svl_deadline_in(STATE_CHANGE_MS + slave->route.timeout_ms);
    uint8_t code[2];
    if (!svl_far_slave_write(slave, SVL_ESC_AL_CONTROL, control, sizeof control, error)) {
        return false;
    }
    return svl_far_slave_await(slave, reached, deadline_ns, error) ||
           (svl_far_slave_read(slave, SVL_ESC_AL_STATUS_CODE, code, sizeof code, error) &&
            svl_fail(error, "EtherCAT slave %d refuses PreOP, with the AL status code %04Xh",
                     slave->route.station, svl_get_le16(code)));
}

static bool set_up_from_eeprom(struct ethercat_client *self, struct svl_error *error)
{
    for (size_t which = SVL_SM_MAILBOX_OUT; which <= SVL_SM_MAILBOX_IN; which++) {
        uint8_t *registers = self->setup + which * SVL_SM_REGISTER_BYTES;
        memset(registers, 0, SVL_SM_REGISTER_BYTES);
        registers[SVL_SM_CONTROL] =
            SVL_SM_CONTROL_MAILBOX | SVL_SM_CONTROL_PDI_EVENT |
            (which == SVL_SM_MAILBOX_OUT ? SVL_SM_CONTROL_MASTER_WRITES : 0);
        registers[SVL_SM_ACTIVATE] = SVL_SM_ACTIVATE_ENABLE;
        if (!svl_far_slave_read_eeprom(&self->slave, (uint16_t)(FIRST_MAILBOX_WORD + 2 * which),
                                       registers, error)) {
            return false;
        }
    }
    return true;
}

/* A SyncManager takes a new place only while it is off. */
static bool write_setup(struct svl_far_slave *slave, const uint8_t *setup, struct svl_error *error)
{
    const uint8_t off[MAILBOX_SETUP_BYTES] = {0};
    return svl_far_slave_write(slave, SVL_ESC_SYNC_MANAGERS, off, sizeof off, error) &&
           svl_far_slave_write(slave, SVL_ESC_SYNC_MANAGERS, setup, sizeof off, error);
}

static bool is_usable(struct box box)
{
    return box.length >= SVL_LETTER_BODY_AT + SVL_SDO_BYTES && box.length <= SVL_MAX_MAILBOX_BYTES;
}

static bool open_mailboxes(struct ethercat_client *self, struct svl_error *error)
{
    struct svl_far_slave *slave = &self->slave;
    uint8_t status[2];
    if (!svl_far_slave_read(slave, SVL_ESC_AL_STATUS, status, sizeof status, error) ||
        !svl_far_slave_read(slave, SVL_ESC_SYNC_MANAGERS, self->setup, sizeof self->setup, error)) {
        return false;
    }
    memcpy(self->setup_found, self->setup, sizeof self->setup);
    const int state = status[0] & SVL_AL_STATE_MASK;
    if (state == SVL_AL_INIT && !set_up_from_eeprom(self, error)) {
        return false;
    }
    if (state == SVL_AL_BOOT || !is_usable(box_of(self, SVL_SM_MAILBOX_OUT)) ||
        !is_usable(box_of(self, SVL_SM_MAILBOX_IN))) {
        return svl_fail(error, "EtherCAT slave %d has no mailbox for CoE; check --position",
                        slave->route.station);
    }
    self->was_in_init = state == SVL_AL_INIT;
    return !self->was_in_init ||
           (write_setup(slave, self->setup, error) && change_state(slave, SVL_AL_PREOP, error));
}

static void close_master(void *context)
{
    struct ethercat_client *self = context;
    struct svl_error ignored;
    if (self->was_in_init && change_state(&self->slave, SVL_AL_INIT, &ignored)) {
        (void)write_setup(&self->slave, self->setup_found, &ignored);
    }
    svl_ethernet_close(&self->slave.cable);
    free(self);
}

enum svl_client_result svl_client_open_ethercat(struct svl_client *client,
                                                const struct svl_client_route *route,
                                                struct svl_error *error)
{
    struct svl_far_slave slave = {.route = *route, .retries = client->retries};
    if (!svl_ethernet_open_as_master(&slave.cable, route->target, error)) {
        return SVL_CLIENT_REFUSED;
    }
    struct ethercat_client *self = calloc(1, sizeof *self);
    if (self == NULL) {
        svl_ethernet_close(&slave.cable);
        return svl_client_refused(error, "out of memory");
    }
    self->slave = slave;
    if (!open_mailboxes(self, error)) {
        close_master(self);
        return SVL_CLIENT_SILENCE;
    }
    const struct svl_sdo_carrier carrier = {self, send_request, receive_answer, close_master,
                                            .is_can = false};
    return svl_client_open_sdo(client, carrier, route, error);
}
