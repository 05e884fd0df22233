#include "host/links/modbus_tcp.h"

#include <stdlib.h>
#include <string.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/bus/modbus/registers.h"
#include "host/links/connection.h"
#include "host/links/listener.h"
#include "host/links/modbus_line.h"

/* The MBAP header. Its length counts the unit and the PDU, which are an RTU frame less its CRC. */
enum {
    PROTOCOL_AT = 2,
    LENGTH_AT = 4,
    UNIT_AT = 6,
    FUNCTION_AT = 7,
    CRC_BYTES = 2,
    SHORTEST_LENGTH = 2,
    LONGEST_LENGTH = SVL_RTU_FRAME_BYTES - CRC_BYTES,
};

enum {
    MAX_CLIENTS = 64,
    UNIT_NOT_ROUTED = 255,
    GATEWAY_TARGET_FAILED_TO_RESPOND = 0x0B,
};

struct gateway {
    struct svl_listener listener;
    struct svl_connection clients[MAX_CLIENTS];
    size_t turn;
    struct svl_modbus_line line;
    struct svl_connection *asker;   /* NULL if nobody waits for the reply */
    uint8_t asked[FUNCTION_AT + 1]; /* how the request on the line began */
};

static void dismiss(struct gateway *self, struct svl_connection *client)
{
    if (self->asker == client) {
        self->asker = NULL;
    }
    svl_connection_close(client);
}

static void admit(struct gateway *self)
{
    const int socket = svl_listener_accept(&self->listener);
    if (socket < 0) {
        return;
    }
    /* A free place was never heard from, so it comes first. */
    struct svl_connection *idlest = self->clients;
    for (size_t i = 1; i < MAX_CLIENTS; i++) {
        idlest = self->clients[i].heard_ns < idlest->heard_ns ? &self->clients[i] : idlest;
    }
    if (idlest->socket >= 0) {
        svl_log_line(self->line.clock->log,
                     "Modbus TCP: %d clients are the limit; closed the one that was silent longest",
                     MAX_CLIENTS);
        dismiss(self, idlest);
    }
    svl_connection_init(idlest, socket);
}

static bool speaks_modbus(const struct svl_connection *client)
{
    if (client->input_size < UNIT_AT) {
        return true;
    }
    const uint16_t length = svl_get_be16(client->input + LENGTH_AT);
    return svl_get_be16(client->input + PROTOCOL_AT) == 0 && length >= SHORTEST_LENGTH &&
           length <= LONGEST_LENGTH;
}

static bool has_request(const struct svl_connection *client)
{
    return client->input_size >= UNIT_AT && speaks_modbus(client) &&
           client->input_size - UNIT_AT >= svl_get_be16(client->input + LENGTH_AT);
}

static uint8_t station_for(const struct svl_machine *machine, uint8_t unit)
{
    const bool means_the_first =
        unit == UNIT_NOT_ROUTED || (unit == SVL_MODBUS_BROADCAST && machine->node_count == 1);
    return means_the_first ? svl_modbus_first_station(machine) : unit;
}

static void forward_request(struct gateway *self, struct svl_connection *client)
{
    const size_t length = svl_get_be16(client->input + LENGTH_AT);
    struct svl_rtu_frame frame = {.size = length + CRC_BYTES};
    memcpy(frame.bytes, client->input + UNIT_AT, length);
    frame.bytes[0] = station_for(&self->line.clock->assembly->machine, client->input[UNIT_AT]);
    svl_put_le16(frame.bytes + length, svl_crc16_modbus(frame.bytes, length));

    memcpy(self->asked, client->input, sizeof self->asked);
    self->asker = frame.bytes[0] == SVL_MODBUS_BROADCAST ? NULL : client;
    svl_connection_consume(client, UNIT_AT + length);
    svl_modbus_line_send(&self->line, 0, &frame);
}

static void forward_reply(struct gateway *self)
{
    const struct svl_rtu_frame *reply = &self->line.reply;
    uint8_t bytes[UNIT_AT + LONGEST_LENGTH];
    memcpy(bytes, self->asked, sizeof self->asked);
    size_t pdu_size = 2;
    if (reply->size > 0) {
        pdu_size = reply->size - 1 - CRC_BYTES;
        memcpy(bytes + FUNCTION_AT, reply->bytes + 1, pdu_size);
    } else {
        bytes[FUNCTION_AT] |= SVL_MODBUS_EXCEPTION_FLAG;
        bytes[FUNCTION_AT + 1] = GATEWAY_TARGET_FAILED_TO_RESPOND;
    }
    svl_put_be16(bytes + LENGTH_AT, (uint16_t)(1 + pdu_size));
    svl_connection_send(self->asker, bytes, FUNCTION_AT + pdu_size);
    self->asker = NULL;
}

static void attend(struct gateway *self, struct svl_connection *client,
                   const struct svl_watch *watch)
{
    if (!svl_connection_transfer(client, watch)) {
        dismiss(self, client);
        return;
    }
    if (self->asker == client || client->output_size > 0 || has_request(client)) {
        return;
    }
    if (!speaks_modbus(client)) {
        svl_log_line(self->line.clock->log,
                     "Modbus TCP: closed a connection that sent no valid MBAP header; "
                     "RTU frames belong on --modbus-rtu");
        dismiss(self, client);
    } else if (client->has_ended) {
        dismiss(self, client);
    }
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct gateway *self = context;
    if (svl_modbus_line_finish(&self->line) && self->asker != NULL) {
        forward_reply(self);
    }
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (self->clients[i].socket >= 0) {
            attend(self, &self->clients[i], watch);
        }
    }
    if (svl_listener_has_caller(&self->listener, watch)) {
        admit(self);
    }
    for (size_t i = 0; i < MAX_CLIENTS && svl_modbus_line_is_free(&self->line); i++) {
        self->turn = (self->turn + 1) % MAX_CLIENTS;
        struct svl_connection *client = &self->clients[self->turn];
        if (client->output_size == 0 && has_request(client)) {
            forward_request(self, client);
        }
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct gateway *self = context;
    svl_listener_watch(&self->listener, watch);
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        svl_connection_watch(&self->clients[i], watch);
    }
    svl_modbus_line_watch(&self->line, watch);
}

static void close_link(void *context)
{
    struct gateway *self = context;
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        svl_connection_close(&self->clients[i]);
    }
    svl_listener_close(&self->listener);
    free(self);
}

bool svl_modbus_tcp_link_open(struct svl_server_link *link, struct svl_endpoint endpoint,
                              struct svl_clock *clock, struct svl_error *error)
{
    struct gateway *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return svl_fail(error, "out of memory");
    }
    if (!svl_listener_open(&self->listener, &endpoint, "Modbus TCP", clock->log, error)) {
        free(self);
        return false;
    }
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        self->clients[i].socket = -1;
    }
    self->line.clock = clock;
    svl_log_line(clock->log, "Modbus TCP on %s", svl_endpoint_text(&endpoint).text);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
