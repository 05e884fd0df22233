#include "host/links/serial_port.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "host/base/monotonic.h"

static const int64_t RETRY_NS = SVL_NS_PER_S / 2;
/* How long a USB adapter may take to start sending. */
static const int64_t ADAPTER_DELAY_NS = 2 * SVL_NS_PER_MS;

static bool claim_device(const struct svl_serial_port *self, int device, struct svl_error *error)
{
    if (!isatty(device)) {
        return svl_fail(error, "%s is not a serial device", self->path);
    }
    if (flock(device, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        return svl_fail(error, "%s is in use by another program", self->path);
    }
    if (!svl_terminal_set_raw(device, self->settings)) {
        return svl_fail(error, "cannot set %s to %" PRIu32 " baud: %s", self->path,
                        self->settings.baud, strerror(errno));
    }
    svl_terminal_release(device);
    return true;
}

static bool open_device(struct svl_serial_port *self, struct svl_error *error)
{
    struct stat status;
    if (stat(self->path, &status) == 0 && !S_ISCHR(status.st_mode)) {
        return svl_fail(error,
                        "%s exists and is not a serial device; remove it, or choose another "
                        "path",
                        self->path);
    }
    const int device = open(self->path, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (device < 0) {
        return svl_fail(error, "cannot open %s: %s", self->path, strerror(errno));
    }
    if (!claim_device(self, device, error)) {
        close(device);
        return false;
    }
    self->descriptor = device;
    return true;
}

static bool open_pty(struct svl_serial_port *self, struct svl_error *error)
{
    if (!svl_pty_open(&self->pty, self->path, self->settings, error)) {
        return false;
    }
    if (self->pty.notifier < 0) {
        svl_log_line(self->log,
                     "%s: a client may get the reply that the one before left unread, "
                     "because inotify is not available; raise fs.inotify.max_user_instances",
                     self->path);
    }
    self->is_pty = true;
    self->descriptor = self->pty.master;
    return true;
}

bool svl_serial_port_open(struct svl_serial_port *self, const char *path,
                          struct svl_serial_settings settings, struct svl_log *log,
                          struct svl_error *error)
{
    *self =
        (struct svl_serial_port){.path = path, .log = log, .settings = settings, .descriptor = -1};
    switch (svl_pty_path_use(path)) {
    case SVL_PATH_FREE:
        return open_pty(self, error);
    case SVL_PATH_LIVE:
        return svl_fail(error, "%s belongs to another server that is running", path);
    default:
        return open_device(self, error);
    }
}

void svl_serial_port_watch(const struct svl_serial_port *self, struct svl_watch *watch,
                           bool wants_bytes)
{
    svl_watch_add(watch, self->descriptor, wants_bytes ? POLLIN : 0);
    if (self->is_pty) {
        svl_watch_add(watch, self->pty.notifier, POLLIN);
    } else if (self->descriptor < 0) {
        svl_watch_until(watch, self->retry_ns);
    }
    if (svl_monotonic_ns() < self->sent_ns) {
        svl_watch_until(watch, self->sent_ns);
    }
}

/* A pty never returns: the next one with its number is somebody else's terminal. */
static bool may_have_returned(const char *path)
{
    return strncmp(path, SVL_PTY_FOLDER, strlen(SVL_PTY_FOLDER)) != 0 &&
           svl_pty_path_use(path) == SVL_PATH_OTHER;
}

static void look_after_device(struct svl_serial_port *self, int events)
{
    if ((events & (POLLHUP | POLLERR)) != 0) {
        svl_log_line(self->log, "%s has gone; waiting for it to return", self->path);
        close(self->descriptor);
        self->descriptor = -1;
    } else if (self->descriptor >= 0 || svl_monotonic_ns() < self->retry_ns) {
        return;
    } else if (may_have_returned(self->path) && open_device(self, &(struct svl_error){0})) {
        svl_log_line(self->log, "%s is back", self->path);
    }
    self->retry_ns = svl_monotonic_ns() + RETRY_NS;
}

struct svl_pty_news svl_serial_port_look(struct svl_serial_port *self,
                                         const struct svl_watch *watch)
{
    if (self->is_pty) {
        return svl_pty_look(&self->pty);
    }
    look_after_device(self, svl_watch_events(watch, self->descriptor));
    return (struct svl_pty_news){0};
}

size_t svl_serial_port_read(struct svl_serial_port *self, uint8_t *bytes, size_t room)
{
    const ssize_t size = self->descriptor >= 0 ? read(self->descriptor, bytes, room) : 0;
    return size > 0 ? (size_t)size : 0;
}

void svl_serial_port_write(struct svl_serial_port *self, const uint8_t *bytes, size_t size)
{
    if (self->is_pty) {
        /* The reply to a write is a valid request: echoed, it would go round for ever. */
        svl_terminal_stop_echo(self->pty.slave);
    } else {
        self->sent_ns = svl_monotonic_ns() + ADAPTER_DELAY_NS +
                        svl_serial_time_ns(self->settings, (double)size);
    }
    const ssize_t written = self->descriptor >= 0 ? write(self->descriptor, bytes, size) : 0;
    if (self->descriptor >= 0 && written != (ssize_t)size) {
        svl_log_line(self->log, "%s: a reply was lost: %s", self->path,
                     written >= 0 || errno == EAGAIN ? "the earlier ones are still unread"
                                                     : strerror(errno));
    }
}

uint32_t svl_serial_port_baud(const struct svl_serial_port *self)
{
    return self->is_pty ? svl_terminal_baud(self->pty.slave) : self->settings.baud;
}

void svl_serial_port_follow(struct svl_serial_port *self, struct svl_serial_settings settings)
{
    if (svl_monotonic_ns() < self->sent_ns) {
        return;
    }
    if (settings.baud == self->settings.baud && settings.format == self->settings.format) {
        return;
    }
    self->settings = settings;
    bool taken = true;
    if (self->is_pty) {
        svl_pty_configure(&self->pty, settings);
    } else if (self->descriptor >= 0) {
        taken = svl_terminal_set_raw(self->descriptor, settings);
    }
    svl_log_line(self->log, "%s %s %" PRIu32 " baud, %s", self->path,
                 taken ? "now runs at" : "cannot be set to", settings.baud,
                 svl_serial_format_name(settings.format));
}

void svl_serial_port_close(struct svl_serial_port *self)
{
    if (self->is_pty) {
        svl_pty_close(&self->pty);
    } else if (self->descriptor >= 0) {
        close(self->descriptor);
    }
}
