/* Clients on Modbus RTU and Modbus TCP. Modbus tells no identity, so none is checked. */
#include "host/client/links.h"

#include <modbus.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/client/address.h"
#include "host/network/waiting.h"
#include "host/setup/ties.h"

struct modbus_client {
    modbus_t *modbus;
    const struct svl_model *model;
    struct svl_client_route route;
    bool is_serial;
    bool answer_is_overdue;
    struct svl_tie word_order;
    bool knows_word_order;
    bool high_word_first;
};

static int registers_of(struct svl_entry entry)
{
    return svl_type_bytes(entry.row->type) > 2 ? 2 : 1;
}

static int address_of(const struct modbus_client *self, struct svl_entry entry)
{
    return (uint16_t)(svl_entry_register(self->model, entry) + self->route.address_offset);
}

static bool is_exception(int cause)
{
    return cause >= EMBXILFUN && cause <= EMBXMEMPAR && cause != EMBXSBUSY && cause != EMBXACK;
}

static enum svl_client_result report_silence(const struct modbus_client *self, int cause,
                                             struct svl_error *error)
{
    const struct svl_client_route *route = &self->route;
    (void)svl_fail(error, "no answer from Modbus station %d on %s (%s); check --station",
                   route->station, route->target, modbus_strerror(cause));
    if (self->is_serial) {
        svl_error_append(error, ", --baud and --parity, which are %u and %s", route->serial.baud,
                         svl_serial_format_name(route->serial.format));
    }
    return SVL_CLIENT_SILENCE;
}

/* An RTU answer does not name its request, so a late one must not be left for the next. */
static void settle(struct modbus_client *self, bool was_answered)
{
    if (self->is_serial) {
        const bool may_come_twice = was_answered && self->answer_is_overdue;
        svl_pause_ns(may_come_twice ? self->route.timeout_ms * SVL_NS_PER_MS
                                    : svl_serial_silence_ns(self->route.serial));
        (void)modbus_flush(self->modbus);
    } else if (!was_answered) {
        modbus_close(self->modbus);
        (void)modbus_connect(self->modbus);
    }
    self->answer_is_overdue = !was_answered;
}

static enum svl_client_result conclude(struct modbus_client *self, int returned,
                                       struct svl_error *error)
{
    const int cause = errno;
    settle(self, returned >= 0 || is_exception(cause));
    if (returned >= 0) {
        return SVL_CLIENT_DONE;
    }
    return is_exception(cause) ? svl_client_refused(error, "exception %02X, %s",
                                                    cause - MODBUS_ENOBASE, modbus_strerror(cause))
                               : report_silence(self, cause, error);
}

static enum svl_client_result read_words(struct modbus_client *self, struct svl_entry entry,
                                         uint16_t words[2], struct svl_error *error)
{
    const int count = registers_of(entry);
    return conclude(
        self, modbus_read_registers(self->modbus, address_of(self, entry), count, words), error);
}

/* The order of a long value's words is a parameter of the drive. */
static enum svl_client_result learn_word_order(struct modbus_client *self, struct svl_entry entry,
                                               struct svl_error *error)
{
    const struct svl_tie tie = self->word_order;
    if (self->knows_word_order || registers_of(entry) == 1 || tie.row == NULL) {
        return SVL_CLIENT_DONE;
    }
    uint16_t words[2] = {0};
    const enum svl_client_result result =
        read_words(self, (struct svl_entry){tie.row, 0}, words, error);
    self->knows_word_order = result == SVL_CLIENT_DONE;
    self->high_word_first = svl_tie_meaning(tie, words[0]) != 0;
    return result;
}

static int low_word_of(const struct modbus_client *self, struct svl_entry entry)
{
    return self->high_word_first && registers_of(entry) == 2;
}

static enum svl_client_result read_value(void *link, struct svl_entry entry,
                                         struct svl_client_value *value, struct svl_error *error)
{
    struct modbus_client *self = link;
    uint16_t words[2] = {0};
    enum svl_client_result result = learn_word_order(self, entry, error);
    if (result == SVL_CLIENT_DONE) {
        result = read_words(self, entry, words, error);
    }
    const int low = low_word_of(self, entry);
    value->raw = svl_type_widen(entry.row->type, (uint32_t)words[1 - low] << 16 | words[low]);
    return result;
}

static enum svl_client_result write_value(void *link, struct svl_entry entry, int64_t raw,
                                          struct svl_error *error)
{
    struct modbus_client *self = link;
    const enum svl_client_result result = learn_word_order(self, entry, error);
    if (result != SVL_CLIENT_DONE) {
        return result;
    }
    const int low = low_word_of(self, entry);
    uint16_t words[2];
    words[low] = (uint16_t)raw;
    words[1 - low] = (uint16_t)((uint32_t)raw >> 16);
    /* An action may bring back the order of the factory. */
    if (entry.row == self->word_order.row || svl_row_has_area(entry.row, SVL_AREA_ACTION)) {
        self->knows_word_order = false;
    }
    const int address = address_of(self, entry);
    return conclude(self,
                    registers_of(entry) == 1
                        ? modbus_write_register(self->modbus, address, words[0])
                        : modbus_write_registers(self->modbus, address, 2, words),
                    error);
}

static void close_link(void *link)
{
    struct modbus_client *self = link;
    modbus_close(self->modbus);
    modbus_free(self->modbus);
    free(self);
}

/* Takes the context, which may be NULL. False leaves the cause in errno. */
static bool connect_client(struct svl_client *client, modbus_t *modbus,
                           const struct svl_client_route *route, bool is_serial)
{
    static const struct svl_client_calls CALLS = {.read = read_value,
                                                  .write = write_value,
                                                  .close = close_link,
                                                  .address_flag = SVL_HAS_REGISTER};
    struct modbus_client *self = modbus != NULL ? malloc(sizeof *self) : NULL;
    if (self == NULL) {
        modbus_free(modbus);
        return false;
    }
    *self = (struct modbus_client){
        .modbus = modbus,
        .model = client->model,
        .route = *route,
        .is_serial = is_serial,
        .word_order = SVL_DRIVE_TIE(client->model, modbus.high_word_first),
        .high_word_first = SVL_DRIVE_FACTORY(client->model, modbus.high_word_first) != 0,
    };
    client->calls = &CALLS;
    client->link = self;
    const uint32_t seconds = (uint32_t)route->timeout_ms / 1000;
    const uint32_t microseconds = (uint32_t)route->timeout_ms % 1000 * 1000;
    return modbus_set_slave(modbus, route->station) == 0 &&
           modbus_set_response_timeout(modbus, seconds, microseconds) == 0 &&
           modbus_set_byte_timeout(modbus, seconds, microseconds) == 0 &&
           modbus_connect(modbus) == 0;
}

enum svl_client_result svl_client_open_modbus_rtu(struct svl_client *client,
                                                  const struct svl_client_route *route,
                                                  struct svl_error *error)
{
    /* libmodbus takes a rate that it does not know for 9600, so the line is set once more. */
    modbus_t *modbus = modbus_new_rtu(route->target, (int)route->serial.baud, 'N', 8, 1);
    if (!connect_client(client, modbus, route, true) ||
        !svl_terminal_set_raw(modbus_get_socket(modbus), route->serial)) {
        return svl_client_refused(error, "cannot open %s as a serial port: %s", route->target,
                                  modbus_strerror(errno));
    }
    (void)modbus_flush(modbus);
    return SVL_CLIENT_DONE;
}

enum svl_client_result svl_client_open_modbus_tcp(struct svl_client *client,
                                                  const struct svl_client_route *route,
                                                  struct svl_error *error)
{
    struct svl_client_address address;
    if (!svl_client_address_parse(&address, route->target, MODBUS_TCP_DEFAULT_PORT, error)) {
        return SVL_CLIENT_REFUSED;
    }
    char port[sizeof "65535"];
    (void)snprintf(port, sizeof port, "%hu", (unsigned short)address.port);
    if (connect_client(client, modbus_new_tcp_pi(address.host, port), route, false)) {
        return SVL_CLIENT_DONE;
    }
    /* When its wait runs out, libmodbus leaves the errno of the connect() that began it. */
    return svl_client_silence(error, "cannot connect to %s: %s", route->target,
                              modbus_strerror(errno == EINPROGRESS ? ETIMEDOUT : errno));
}
