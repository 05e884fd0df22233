#include "host/links/slcan.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/monotonic.h"
#include "host/links/serial_port.h"
#include "host/links/text_stream.h"

#define DONE "\r"
#define REFUSED "\a"
#define ENDS "\r"

enum {
    SERIAL_BAUD = 115200,
    ID_DIGITS = 3,
    EXTENDED_ID_DIGITS = 8,
    STAMP_WRAP_MS = 60000,
    FLAG_OVERRUN = 0x08,
    SJA1000_QUANTA_HZ = 8000000,
};

static const int32_t RATES[] = {10000,  20000,  50000,  100000, 125000,
                                250000, 500000, 800000, 1000000};

enum channel {
    CLOSED,
    OPEN,
    LISTENING
};

struct adapter {
    struct svl_serial_port port;
    struct svl_can_hub *hub;
    struct svl_can_client client;
    enum channel channel;
    bool stamps;
    uint8_t flags;
    struct svl_text_stream stream;
};

static void say(struct adapter *self, const char *text)
{
    if (!svl_text_stream_add(&self->stream, text)) {
        self->flags |= FLAG_OVERRUN;
        svl_log_line(self->port.log, "slcan: frames are lost, since the client does not read them");
    }
}

static void hear(void *context, const struct svl_can_passage *passage)
{
    struct adapter *self = context;
    const struct svl_can_frame *frame = &passage->frame;
    if (self->channel == CLOSED) {
        return;
    }
    const unsigned stamp_ms = (unsigned)(passage->time_ns / SVL_NS_PER_MS % STAMP_WRAP_MS);
    const uint8_t stamp[] = {(uint8_t)(stamp_ms >> 8), (uint8_t)stamp_ms};
    char line[3 * SVL_LONGEST_TEXT];
    (void)snprintf(line, sizeof line, "%c%0*" PRIX32 "%u%s%s" DONE,
                   (frame->remote ? "rR" : "tT")[frame->extended],
                   frame->extended ? EXTENDED_ID_DIGITS : ID_DIGITS, frame->id, frame->size,
                   svl_hex_text(frame->data, frame->remote ? 0 : frame->size).text,
                   svl_hex_text(stamp, self->stamps ? sizeof stamp : 0).text);
    say(self, line);
}

static bool parse_frame(const char *line, struct svl_can_frame *frame)
{
    *frame = (struct svl_can_frame){.extended = line[0] == 'T' || line[0] == 'R',
                                    .remote = line[0] == 'r' || line[0] == 'R'};
    const size_t digits = frame->extended ? EXTENDED_ID_DIGITS : ID_DIGITS;
    uint32_t value = 0;
    if (!svl_parse_hex(line + 1, digits, &frame->id) ||
        frame->id > (frame->extended ? SVL_CAN_EXTENDED_ID_MASK : SVL_CAN_ID_MASK) ||
        !svl_parse_hex(line + 1 + digits, 1, &value) || value > SVL_CAN_DATA_BYTES) {
        return false;
    }
    frame->size = (uint8_t)value;
    const char *at = line + 2 + digits;
    for (size_t i = 0; i < frame->size && !frame->remote; i++, at += 2) {
        if (!svl_parse_hex(at, 2, &value)) {
            return false;
        }
        frame->data[i] = (uint8_t)value;
    }
    return *at == '\0';
}

/* Each of these returns why it refuses, or NULL once it has answered. */
static const char *transmit(struct adapter *self, const char *line)
{
    struct svl_can_frame frame;
    if (!parse_frame(line, &frame)) {
        return "a frame is t, three digits of identifier, one of length, and two for each byte";
    }
    if (self->channel != OPEN) {
        return "the channel is not open for sending; send O first";
    }
    say(self, frame.extended ? "Z" DONE : "z" DONE);
    svl_can_hub_send(self->hub, &self->client, &frame);
    return NULL;
}

/* From the two bit timing registers of an SJA1000 at 16 MHz. */
static int32_t rate_of_registers(uint32_t registers)
{
    const uint32_t prescaler = ((registers >> 8) & 0x3F) + 1;
    const uint32_t quanta = 3 + (registers & 0xF) + ((registers >> 4) & 7);
    return (int32_t)(SJA1000_QUANTA_HZ / (prescaler * quanta));
}

static const char *configure(struct adapter *self, const char *line)
{
    const size_t digits = strlen(line + 1);
    uint32_t value = 0;
    if (self->channel != CLOSED) {
        return "the channel is open; send C first";
    }
    if (!svl_parse_hex(line + 1, digits, &value)) {
        return "it needs a number";
    }
    if (line[0] == 'S' && digits == 1 && value < sizeof RATES / sizeof *RATES) {
        self->client.bit_rate = RATES[value];
    } else if (line[0] == 's' && digits == 4) {
        self->client.bit_rate = rate_of_registers(value);
    } else if (line[0] == 'Z' && digits == 1 && value <= 1) {
        self->stamps = value == 1;
    } else {
        return "the choices are S0 to S8, s with four digits, Z0 and Z1";
    }
    say(self, DONE);
    return NULL;
}

/* Clients close and open just in case, so a refusal of that is not worth a line in the log. */
static void switch_channel(struct adapter *self, enum channel channel)
{
    const bool changes = (self->channel == CLOSED) != (channel == CLOSED);
    self->channel = changes ? channel : self->channel;
    say(self, changes ? DONE : REFUSED);
}

static void tell_flags(struct adapter *self)
{
    char line[sizeof "F00" DONE];
    (void)snprintf(line, sizeof line, "F%02X" DONE, self->flags);
    self->flags = 0;
    say(self, self->channel != CLOSED ? line : REFUSED);
}

static const char *obey(struct adapter *self, const char *line)
{
    if (line[0] != '\0' && strchr("tTrR", line[0]) != NULL) {
        return transmit(self, line);
    }
    if (line[0] != '\0' && strchr("SsZ", line[0]) != NULL) {
        return configure(self, line);
    }
    switch (strlen(line) <= 1 ? line[0] : '?') {
    case '\0':
        say(self, DONE);
        break;
    case 'O':
    case 'L':
    case 'C':
        switch_channel(self, line[0] == 'O' ? OPEN : line[0] == 'L' ? LISTENING : CLOSED);
        break;
    case 'V':
        say(self, "V1013" DONE);
        break;
    case 'N':
        say(self, "NSVL0" DONE);
        break;
    case 'F':
        tell_flags(self);
        break;
    default:
        return "the commands are O, L, C, S, s, Z, V, N, F, t, T, r and R";
    }
    return NULL;
}

static bool has_work(const struct adapter *self)
{
    return svl_can_hub_is_ready(self->hub) && svl_text_stream_has_text(&self->stream, ENDS);
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct adapter *self = context;
    struct svl_serial_port *port = &self->port;
    if ((svl_watch_events(watch, port->descriptor) & POLLIN) != 0) {
        (void)svl_text_stream_read(&self->stream, port->descriptor);
    }
    const struct svl_pty_news news = svl_serial_port_look(port, watch);
    if (news.left) {
        self->stream.output_size = 0;
    }
    while (has_work(self)) {
        const struct svl_short_text taken = svl_text_stream_take(&self->stream, ENDS);
        const char *line = taken.text + strspn(taken.text, "\n");
        const char *objection = obey(self, line);
        if (objection != NULL) {
            svl_log_line(port->log, "slcan: \"%s\" is refused: %s", line, objection);
            say(self, REFUSED);
        }
    }
    if (news.deserted || port->descriptor < 0) {
        self->stream.output_size = 0;
    } else if (port->is_pty && self->stream.output_size > 0) {
        svl_terminal_stop_echo(port->pty.slave); /* an echoed frame would be sent again */
    }
    svl_text_stream_flush(&self->stream, port->descriptor);
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct adapter *self = context;
    svl_serial_port_watch(&self->port, watch, svl_text_stream_has_room(&self->stream));
    if (self->stream.output_size > 0) {
        svl_watch_add(watch, self->port.descriptor, POLLOUT);
    }
    if (has_work(self)) {
        svl_watch_until(watch, 0);
    }
}

static void close_link(void *context)
{
    struct adapter *self = context;
    svl_serial_port_close(&self->port);
    free(self);
}

bool svl_slcan_link_open(struct svl_server_link *link, const char *path, struct svl_can_hub *hub,
                         struct svl_error *error)
{
    struct adapter *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return svl_fail(error, "out of memory");
    }
    if (!svl_serial_port_open(&self->port, path, (struct svl_serial_settings){.baud = SERIAL_BAUD},
                              hub->clock->log, error)) {
        free(self);
        return false;
    }
    self->hub = hub;
    self->client = (struct svl_can_client){.context = self, .hear = hear};
    svl_can_hub_join(hub, &self->client);
    svl_log_line(hub->clock->log, "slcan on %s, at %" PRId32 " bit/s", path,
                 svl_can_bus_rate(&hub->clock->assembly->machine));
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
