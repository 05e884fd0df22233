#include "host/links/listener.h"

#include <errno.h>
#include <netinet/tcp.h>
#include <string.h>
#include <unistd.h>

#include "host/base/monotonic.h"

static const int64_t REST_NS = SVL_NS_PER_S / 4;

bool svl_listener_open(struct svl_listener *self, struct svl_endpoint *endpoint, const char *name,
                       struct svl_log *log, struct svl_error *error)
{
    *self = (struct svl_listener){.name = name, .log = log};
    return svl_endpoint_listen(endpoint, &self->socket, error);
}

void svl_listener_watch(const struct svl_listener *self, struct svl_watch *watch)
{
    if (svl_monotonic_ns() < self->rest_until_ns) {
        svl_watch_until(watch, self->rest_until_ns);
    } else {
        svl_watch_add(watch, self->socket, POLLIN);
    }
}

int svl_listener_accept(struct svl_listener *self)
{
    const int socket = accept4(self->socket, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (socket >= 0) {
        svl_tcp_turn_on(socket, TCP_NODELAY);
    } else if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM) {
        /* These leave the caller in the queue, and so the listener readable. */
        svl_listener_rest(self, errno);
    }
    return socket;
}

void svl_listener_rest(struct svl_listener *self, int cause)
{
    svl_log_line(self->log, "%s: no client can connect: %s", self->name, strerror(cause));
    self->rest_until_ns = svl_monotonic_ns() + REST_NS;
}

void svl_listener_close(struct svl_listener *self)
{
    close(self->socket);
}

void svl_tcp_turn_on(int socket, int option)
{
    const int on = 1;
    (void)setsockopt(socket, IPPROTO_TCP, option, &on, sizeof on);
}
