#include "firmware/bus/ethercat/mailbox.h"

#include <string.h>

#include "firmware/bus/ethercat/registers.h"

enum {
    LENGTH = 0,
    CHANNEL = 4,
    TYPE_AND_COUNTER = 5,

    CHANNEL_MASK = 0x3F,
    TYPE_MASK = 0x0F,
    COUNTER_SHIFT = 4,
    LAST_COUNTER = 7,

    TYPE_ERROR = 0,
    TYPE_COE = 3,
    ERROR_SERVICE = 1,
    ERROR_BYTES = 4,
};

static const struct svl_ethercat_traits *traits_of(const struct svl_mailboxes *self)
{
    return &self->coe.server.dictionary->model->ethercat;
}

static bool is_full(const struct svl_mailboxes *self, enum svl_sync_manager number)
{
    return svl_sm_has(&self->port, number, SVL_SM_STATUS, SVL_SM_STATUS_MAILBOX_FULL);
}

static uint8_t repeat_ack(const struct svl_mailboxes *self)
{
    return self->repeat_toggle ? SVL_SM_PDI_REPEAT_ACK : 0;
}

static bool repeat_request(const struct svl_mailboxes *self)
{
    return svl_sm_has(&self->port, SVL_SM_MAILBOX_IN, SVL_SM_ACTIVATE, SVL_SM_ACTIVATE_REPEAT);
}

static uint16_t length_of(const struct svl_mailboxes *self, enum svl_sync_manager number)
{
    return (uint16_t)svl_register_read(&self->port, svl_sm_register(number, SVL_SM_LENGTH), 2);
}

void svl_mailboxes_start(struct svl_mailboxes *self, struct svl_esc_port port, uint8_t *letters,
                         struct svl_sdo_server server)
{
    memset(self, 0, sizeof *self);
    self->port = port;
    self->coe.server = server;
    self->out_bytes = length_of(self, SVL_SM_MAILBOX_OUT);
    self->in_bytes = length_of(self, SVL_SM_MAILBOX_IN);
    self->answer = letters;
    self->posted = self->answer + self->in_bytes;
    self->delivered = self->posted + self->in_bytes;
    self->repeat_toggle = repeat_request(self);
    svl_sm_control(&port, SVL_SM_MAILBOX_OUT, 0);
    svl_sm_control(&port, SVL_SM_MAILBOX_IN, repeat_ack(self));
}

void svl_mailboxes_stop(const struct svl_esc_port *port)
{
    svl_sm_control(port, SVL_SM_MAILBOX_OUT, SVL_SM_PDI_DEACTIVATE);
    svl_sm_control(port, SVL_SM_MAILBOX_IN, SVL_SM_PDI_DEACTIVATE);
}

static void report(const struct svl_mailboxes *self, enum svl_event_code code, int32_t first,
                   int32_t second)
{
    svl_events_post(self->coe.server.dictionary->events,
                    (struct svl_event){code, 0, {first, second}});
}

static struct svl_reply blank_reply(const struct svl_mailboxes *self, uint8_t *letter)
{
    const size_t bytes = self->in_bytes;
    memset(letter, 0, bytes);
    return (struct svl_reply){letter + SVL_MAILBOX_HEADER_BYTES, bytes - SVL_MAILBOX_HEADER_BYTES,
                              0};
}

static void address_letter(uint8_t *letter, uint8_t type, size_t length)
{
    svl_put_le16(letter + LENGTH, (uint16_t)length);
    letter[TYPE_AND_COUNTER] = type;
}

static enum svl_mailbox_error serve(struct svl_mailboxes *self, const uint8_t *request,
                                    struct svl_reply *reply)
{
    const uint16_t length = svl_get_le16(request + LENGTH);
    if (length > self->out_bytes - SVL_MAILBOX_HEADER_BYTES) {
        return SVL_MAILBOX_INVALID_SIZE;
    }
    if ((request[CHANNEL] & CHANNEL_MASK) != 0) {
        return SVL_MAILBOX_INVALID_CHANNEL;
    }
    if ((request[TYPE_AND_COUNTER] & TYPE_MASK) != TYPE_COE) {
        return SVL_MAILBOX_UNSUPPORTED_PROTOCOL;
    }
    return svl_coe_serve(&self->coe, request + SVL_MAILBOX_HEADER_BYTES, length, reply);
}

static void take_request(struct svl_mailboxes *self)
{
    uint8_t request[SVL_MAX_MAILBOX_BYTES];
    self->port.read(self->port.context, traits_of(self)->mailbox_out_address, request,
                    self->out_bytes);

    /* A master that saw no working counter sends the same request again. 0 is not counted. */
    const uint8_t counter = request[TYPE_AND_COUNTER] >> COUNTER_SHIFT & LAST_COUNTER;
    if (counter != 0 && counter == self->request_counter) {
        report(self, SVL_EVENT_MAILBOX_DUPLICATE, counter, 0);
        return;
    }
    self->request_counter = counter;

    struct svl_reply reply = blank_reply(self, self->answer);
    const enum svl_mailbox_error error = serve(self, request, &reply);
    if (error != SVL_MAILBOX_SERVED) {
        report(self, SVL_EVENT_MAILBOX_REFUSED, error, request[TYPE_AND_COUNTER] & TYPE_MASK);
        svl_put_le16(reply.bytes, ERROR_SERVICE);
        svl_put_le16(reply.bytes + 2, error);
        reply.length = ERROR_BYTES;
    }
    address_letter(self->answer, error != SVL_MAILBOX_SERVED ? TYPE_ERROR : TYPE_COE, reply.length);
    self->has_answer = reply.length > 0;
}

static void put_in_box(struct svl_mailboxes *self, const uint8_t *letter, enum svl_letter which)
{
    self->port.write(self->port.context, traits_of(self)->mailbox_in_address, letter,
                     self->in_bytes);
    self->in_box = which;
}

static void note_delivery(struct svl_mailboxes *self)
{
    if (self->in_box == SVL_LETTER_NONE || is_full(self, SVL_SM_MAILBOX_IN)) {
        return;
    }
    if (self->in_box == SVL_LETTER_POSTED) {
        memcpy(self->delivered, self->posted, self->in_bytes);
        self->has_delivered = true;
        self->has_posted = false;
    }
    self->in_box = SVL_LETTER_NONE;
}

/* The frame with the last letter was lost. A newer one makes way, and is posted again after it. */
static void repeat(struct svl_mailboxes *self)
{
    if (self->has_delivered) {
        svl_sm_control(&self->port, SVL_SM_MAILBOX_IN, SVL_SM_PDI_DEACTIVATE | repeat_ack(self));
        svl_sm_control(&self->port, SVL_SM_MAILBOX_IN, repeat_ack(self));
        put_in_box(self, self->delivered, SVL_LETTER_REPEATED);
    }
    self->repeat_toggle = !self->repeat_toggle;
    svl_sm_control(&self->port, SVL_SM_MAILBOX_IN, repeat_ack(self));
}

static bool write_next_letter(struct svl_mailboxes *self)
{
    if (self->emergencies.count == 0 && !self->has_answer && !svl_coe_has_more(&self->coe)) {
        return false;
    }
    if (self->emergencies.count == 0 && self->has_answer) {
        memcpy(self->posted, self->answer, self->in_bytes);
        self->has_answer = false;
    } else {
        struct svl_reply reply = blank_reply(self, self->posted);
        if (!svl_coe_emergency(&self->emergencies, &reply)) {
            svl_coe_more(&self->coe, &reply);
        }
        address_letter(self->posted, TYPE_COE, reply.length);
    }
    self->answer_counter = self->answer_counter % LAST_COUNTER + 1;
    self->posted[TYPE_AND_COUNTER] |= self->answer_counter << COUNTER_SHIFT;
    return true;
}

void svl_mailboxes_poll(struct svl_mailboxes *self)
{
    note_delivery(self);
    if (repeat_request(self) != self->repeat_toggle) {
        repeat(self);
    }
    /* Twice, since posting an answer makes room for the request that waited behind it. */
    for (int round = 0; round < 2; round++) {
        if (!self->has_answer && is_full(self, SVL_SM_MAILBOX_OUT)) {
            take_request(self);
        }
        if (self->in_box != SVL_LETTER_NONE || !(self->has_posted || write_next_letter(self))) {
            return;
        }
        self->has_posted = true;
        put_in_box(self, self->posted, SVL_LETTER_POSTED);
    }
}
