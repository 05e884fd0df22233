#include "host/links/modbus_rtu.h"

#include <inttypes.h>
#include <stdlib.h>

#include "host/links/modbus_line.h"
#include "host/links/serial_port.h"

/* Whose bytes the framer holds. A request is executed even if nobody is left to hear the reply. */
enum sender {
    PRESENT_CLIENT,
    DEPARTED_CLIENT,
    BOTH_CLIENTS, /* one left and the next wrote, between two looks: the last request is the new
                     one's */
};

struct rtu_link {
    struct svl_serial_port port;
    struct svl_rtu_framer framer;
    struct svl_modbus_line line;
    enum sender sender;
    uint32_t baud; /* at which the framer's bytes were sent */
    bool reply_is_awaited;
};

static void fill(struct rtu_link *self)
{
    uint8_t bytes[SVL_RTU_FRAMER_BYTES];
    const size_t room = svl_rtu_framer_room(&self->framer);
    const size_t size = room > 0 ? svl_serial_port_read(&self->port, bytes, room) : 0;
    if (size > 0) {
        svl_rtu_framer_put(&self->framer, bytes, size, svl_monotonic_ns());
        self->baud = svl_serial_port_baud(&self->port);
    }
}

static void discard_backlog(struct rtu_link *self)
{
    uint8_t bytes[SVL_RTU_FRAMER_BYTES];
    size_t total = 0;
    for (size_t size = sizeof bytes; size == sizeof bytes; total += size) {
        size = svl_serial_port_read(&self->port, bytes, sizeof bytes);
    }
    if (total > 0) {
        svl_log_line(self->port.log, "Modbus RTU: dropped %zu bytes that a client left behind",
                     total);
    }
}

static void see_off(struct rtu_link *self, struct svl_pty_news news)
{
    self->reply_is_awaited = false;
    const bool left_bytes_unread = news.wrote_before || svl_rtu_framer_room(&self->framer) == 0;
    if (left_bytes_unread && news.wrote_after) {
        self->sender = BOTH_CLIENTS;
        return;
    }
    self->sender = DEPARTED_CLIENT;
    if (left_bytes_unread) {
        fill(self);
        self->baud = news.baud;
        if (svl_rtu_framer_room(&self->framer) == 0) {
            discard_backlog(self);
        }
    }
}

static void listen_to_port(struct rtu_link *self)
{
    if (self->sender != DEPARTED_CLIENT) {
        fill(self);
    }
    if (self->framer.size == 0 && self->sender != PRESENT_CLIENT) {
        self->sender = PRESENT_CLIENT;
        fill(self);
    }
}

/* False when the framer has nothing more for now. */
static bool pass_on(struct rtu_link *self)
{
    const int64_t now_ns = self->sender == DEPARTED_CLIENT ? SVL_NEVER : svl_monotonic_ns();
    struct svl_rtu_frame frame;
    const enum svl_rtu_finding finding = svl_rtu_framer_take(&self->framer, now_ns, &frame);
    if (finding == SVL_RTU_FRAGMENT) {
        svl_log_line(self->port.log, "Modbus RTU: dropped bytes that are not a whole request");
    } else if (finding == SVL_RTU_FRAME) {
        self->reply_is_awaited = self->sender == PRESENT_CLIENT ||
                                 (self->sender == BOTH_CLIENTS && self->framer.size == 0);
        svl_modbus_line_send(&self->line, self->baud, &frame);
    }
    return finding != SVL_RTU_NOTHING;
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct rtu_link *self = context;
    const struct svl_pty_news news = svl_serial_port_look(&self->port, watch);
    if (news.left) {
        see_off(self, news);
    }
    if (svl_modbus_line_finish(&self->line) && self->reply_is_awaited &&
        self->line.reply.size > 0) {
        svl_serial_port_write(&self->port, self->line.reply.bytes, self->line.reply.size);
    }
    if (!self->line.busy) {
        const struct svl_machine *machine = &self->line.clock->assembly->machine;
        svl_serial_port_follow(&self->port, svl_modbus_line_settings(machine));
    }
    listen_to_port(self);
    while (svl_modbus_line_is_free(&self->line) && pass_on(self)) {
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct rtu_link *self = context;
    const bool is_free = svl_modbus_line_is_free(&self->line);
    const bool wants_bytes = svl_rtu_framer_room(&self->framer) > 0 &&
                             (self->sender != DEPARTED_CLIENT || self->framer.size == 0);
    svl_serial_port_watch(&self->port, watch, wants_bytes);
    svl_modbus_line_watch(&self->line, watch);
    if (is_free) {
        svl_watch_until(watch, svl_rtu_framer_deadline(&self->framer));
    }
}

static void close_link(void *context)
{
    struct rtu_link *self = context;
    svl_serial_port_close(&self->port);
    free(self);
}

bool svl_modbus_rtu_link_open(struct svl_server_link *link, const char *path,
                              struct svl_clock *clock, struct svl_error *error)
{
    const struct svl_line_settings settings = svl_modbus_line_settings(&clock->assembly->machine);
    struct rtu_link *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return svl_fail(error, "out of memory");
    }
    if (!svl_serial_port_open(&self->port, path, settings, clock->log, error)) {
        free(self);
        return false;
    }
    self->line = (struct svl_modbus_line){.clock = clock, .is_physical = !self->port.is_pty};
    svl_log_line(clock->log, "Modbus RTU on %s (%s), %" PRIu32 " baud, %s", path,
                 self->port.is_pty ? self->port.pty.device_path : "a serial device", settings.baud,
                 svl_serial_format_name(settings.format));
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
