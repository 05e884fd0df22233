#include "host/links/connection.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "host/base/monotonic.h"

void svl_connection_init(struct svl_connection *self, int socket)
{
    *self = (struct svl_connection){.socket = socket, .heard_ns = svl_monotonic_ns()};
}

static bool wants_input(const struct svl_connection *self)
{
    return !self->has_ended && self->input_size < sizeof self->input;
}

void svl_connection_watch(const struct svl_connection *self, struct svl_watch *watch)
{
    svl_watch_add(watch, self->socket,
                  (wants_input(self) ? POLLIN : 0) | (self->output_size > 0 ? POLLOUT : 0));
}

static bool receive(struct svl_connection *self)
{
    const ssize_t size = recv(self->socket, self->input + self->input_size,
                              sizeof self->input - self->input_size, 0);
    if (size < 0) {
        return errno == EAGAIN || errno == EINTR;
    }
    self->has_ended = size == 0;
    self->input_size += (size_t)size;
    self->heard_ns = svl_monotonic_ns();
    return true;
}

/* A failure shows in the next wait, as POLLERR or POLLHUP. */
static void transmit(struct svl_connection *self)
{
    const ssize_t size = send(self->socket, self->output, self->output_size, MSG_NOSIGNAL);
    if (size > 0) {
        self->output_size -= (size_t)size;
        memmove(self->output, self->output + size, self->output_size);
    }
}

bool svl_connection_transfer(struct svl_connection *self, const struct svl_watch *watch)
{
    const int events = svl_watch_events(watch, self->socket);
    if ((events & (POLLERR | POLLHUP)) != 0) {
        return false;
    }
    if ((events & POLLOUT) != 0) {
        transmit(self);
    }
    return (events & POLLIN) == 0 || receive(self);
}

void svl_connection_consume(struct svl_connection *self, size_t size)
{
    self->input_size -= size;
    memmove(self->input, self->input + size, self->input_size);
}

void svl_connection_send(struct svl_connection *self, const uint8_t *bytes, size_t size)
{
    memcpy(self->output + self->output_size, bytes, size);
    self->output_size += size;
    transmit(self);
}

void svl_connection_close(struct svl_connection *self)
{
    if (self->socket >= 0) {
        close(self->socket);
    }
    *self = (struct svl_connection){.socket = -1};
}
