#include "host/links/modbus_rtu.h"

#include <inttypes.h>
#include <stdlib.h>

#include "host/links/modbus_line.h"
#include "host/links/serial_port.h"

/*
 * A request is executed even if its client has left, but the next client must not get the reply.
 * A pty does not say who wrote a byte, so that is worked out from the order of reads and news.
 */
struct rtu_link {
    struct svl_serial_port port;
    struct svl_rtu_framer framer;
    struct svl_modbus_line line;
    uint32_t baud; /* at which the framer's bytes were sent */

    bool may_have_unread; /* a write was reported after the port was last read dry */
    size_t orphan_bytes;  /* so many at the framer's front are from a client that has left */
    bool in_doubt;        /* those that follow may be too */
    bool newcomer_wrote;  /* since the last client left */
    bool reply_is_awaited;
    bool reply_is_due;
};

static void disown(struct rtu_link *self)
{
    self->orphan_bytes = self->framer.size;
    self->reply_is_awaited = false;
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

static void listen_to_port(struct rtu_link *self, const struct svl_watch *watch)
{
    uint8_t bytes[SVL_RTU_FRAMER_BYTES];
    const size_t room = svl_rtu_framer_room(&self->framer);
    const size_t size = room > 0 ? svl_serial_port_read(&self->port, bytes, room) : 0;
    self->baud = size > 0 ? svl_serial_port_baud(&self->port) : self->baud;
    const bool read_dry = size < room;

    /* Looking after the read, we know of every client that left before those bytes were written. */
    const struct svl_pty_news news = svl_serial_port_look(&self->port, watch);
    if (news.left) {
        disown(self);
        self->in_doubt = self->in_doubt || self->may_have_unread || news.wrote_before;
        self->newcomer_wrote = false;
    }
    /* In doubt, the newcomer's request may start at any byte. */
    const size_t piece = self->in_doubt ? 1 : size;
    for (size_t at = 0; at < size; at += piece) {
        svl_rtu_framer_put(&self->framer, bytes + at, piece, svl_monotonic_ns());
    }
    if (news.deserted && self->in_doubt) {
        disown(self);
        if (!read_dry) {
            discard_backlog(self);
        }
    }
    if (!news.left && read_dry && self->orphan_bytes == self->framer.size &&
        !self->reply_is_awaited) {
        self->in_doubt = false;
    }
    self->newcomer_wrote = self->newcomer_wrote || news.wrote;
    self->may_have_unread = news.wrote || (self->may_have_unread && !read_dry);
}

/* In doubt, a reply is the newcomer's if all that it wrote has been read, and nothing follows. */
static void deliver(struct rtu_link *self)
{
    if (self->in_doubt && self->framer.size > 0) {
        self->reply_is_awaited = false;
    }
    if (self->in_doubt && self->reply_is_awaited) {
        if (!self->newcomer_wrote || self->may_have_unread) {
            return;
        }
        self->in_doubt = false;
    }
    if (self->reply_is_awaited && self->line.reply.size > 0) {
        svl_serial_port_write(&self->port, self->line.reply.bytes, self->line.reply.size);
    }
    self->reply_is_awaited = false;
    self->reply_is_due = false;
}

/* False when the framer has nothing more for now. */
static bool pass_on(struct rtu_link *self)
{
    const bool is_orphan = self->orphan_bytes > 0;
    const bool is_final = is_orphan && !self->in_doubt && self->orphan_bytes == self->framer.size;
    struct svl_rtu_frame frame = {0};
    const enum svl_rtu_finding finding =
        svl_rtu_framer_take(&self->framer, is_final ? SVL_NEVER : svl_monotonic_ns(), &frame);
    self->orphan_bytes -= frame.size < self->orphan_bytes ? frame.size : self->orphan_bytes;
    if (finding == SVL_RTU_FRAGMENT) {
        svl_log_line(self->port.log, "Modbus RTU: dropped bytes that are not a whole request");
    } else if (finding == SVL_RTU_FRAME) {
        self->reply_is_awaited = !is_orphan;
        svl_modbus_line_send(&self->line, self->baud, &frame);
    }
    return finding != SVL_RTU_NOTHING;
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct rtu_link *self = context;
    listen_to_port(self, watch);
    self->reply_is_due = self->reply_is_due || svl_modbus_line_finish(&self->line);
    if (self->reply_is_due) {
        deliver(self);
    }
    if (!self->line.busy) {
        const struct svl_machine *machine = &self->line.clock->assembly->machine;
        svl_serial_port_follow(&self->port, svl_modbus_line_settings(machine));
    }
    while (svl_modbus_line_is_free(&self->line) && pass_on(self)) {
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct rtu_link *self = context;
    svl_serial_port_watch(&self->port, watch, svl_rtu_framer_room(&self->framer) > 0);
    svl_modbus_line_watch(&self->line, watch);
    if (svl_modbus_line_is_free(&self->line)) {
        svl_watch_until(watch, svl_rtu_framer_deadline(&self->framer));
    }
    if (self->reply_is_due && self->may_have_unread) {
        svl_watch_until(watch, 0);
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
    const struct svl_serial_settings settings = svl_modbus_line_settings(&clock->assembly->machine);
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
