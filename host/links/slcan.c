#include "host/links/slcan.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "firmware/base/timebase.h"
#include "firmware/bus/canopen/slcan.h"
#include "host/links/serial_port.h"
#include "host/links/text_stream.h"

#define ENDS "\r"

static const char *const OBJECTIONS[] = {
    [SVL_SLCAN_BAD_FRAME] =
        "a frame is t, three digits of identifier, one of length, and two for each byte",
    [SVL_SLCAN_NOT_OPEN] = "the channel is not open for sending; send O first",
    [SVL_SLCAN_NOT_CLOSED] = "the channel is open; send C first",
    [SVL_SLCAN_NO_NUMBER] = "it needs a number",
    [SVL_SLCAN_BAD_CHOICE] = "the choices are S0 to S8, s with four digits, Z0 and Z1",
    [SVL_SLCAN_BAD_COMMAND] = "the commands are O, L, C, S, s, Z, V, N, F, t, T, r and R",
};

struct adapter {
    struct svl_serial_port port;
    struct svl_can_hub *hub;
    struct svl_can_client client;
    struct svl_slcan slcan;
    struct svl_text_stream stream;
};

static void say(struct adapter *self, const char *text)
{
    if (!svl_text_stream_add(&self->stream, text)) {
        self->slcan.flags |= SVL_SLCAN_OVERRUN;
        svl_log_line(self->port.log, "slcan: frames are lost, since the client does not read them");
    }
}

static void hear(void *context, const struct svl_can_passage *passage)
{
    struct adapter *self = context;
    say(self, svl_slcan_tell(&self->slcan, &passage->frame, passage->time_ns / SVL_NS_PER_MS).text);
}

static void obey(struct adapter *self, const char *line)
{
    const struct svl_slcan_outcome outcome = svl_slcan_obey(&self->slcan, line);
    self->client.bit_rate = self->slcan.bit_rate;
    if (outcome.objection != SVL_SLCAN_NO_OBJECTION) {
        svl_log_line(self->port.log, "slcan: \"%s\" is refused: %s", line,
                     OBJECTIONS[outcome.objection]);
    }
    say(self, outcome.answer.text);
    if (outcome.sends) {
        svl_can_hub_send(self->hub, &self->client, &outcome.frame);
    }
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
        obey(self, taken.text + strspn(taken.text, "\n"));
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
    if (!svl_serial_port_open(&self->port, path,
                              (struct svl_serial_settings){.baud = SVL_SLCAN_BAUD}, hub->clock->log,
                              error)) {
        free(self);
        return false;
    }
    self->hub = hub;
    self->client = (struct svl_can_client){.context = self, .hear = hear};
    svl_can_hub_join(hub, &self->client);
    const int32_t rate = svl_can_bus_rate(&hub->clock->assembly->machine);
    if (rate == SVL_ANY_BIT_RATE) {
        svl_log_line(hub->clock->log, "slcan on %s, at any bit rate", path);
    } else {
        svl_log_line(hub->clock->log, "slcan on %s, at %" PRId32 " bit/s", path, rate);
    }
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
