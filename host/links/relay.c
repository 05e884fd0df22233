#include "host/links/relay.h"

#include <assert.h>
#include <errno.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/links/listener.h"

enum {
    MAX_PORTS = 4,
    MAX_CALLS = 128, /* more than the links inside serve together; further callers wait */
    BUFFER_BYTES = 8192,
};

struct port {
    struct svl_listener listener;
    struct svl_endpoint inside;
};

/* One end of a call, with what it has said and the other has yet to hear. */
struct party {
    int socket;
    bool has_ended;
    uint8_t said[BUFFER_BYTES];
    size_t said_size;
    size_t heard_size;
};

struct call {
    struct party caller;
    struct party callee;
};

struct relay {
    struct port ports[MAX_PORTS];
    size_t port_count;
    struct call calls[MAX_CALLS];
    size_t call_count;
};

static void admit(struct relay *self, struct port *port)
{
    const struct sockaddr *inside = &port->inside.address.any;
    const int callee = socket(inside->sa_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (callee < 0) {
        svl_listener_rest(&port->listener, errno);
        return;
    }
    const int caller = svl_listener_accept(&port->listener);
    if (caller < 0) {
        close(callee);
        return;
    }
    svl_tcp_turn_on(callee, TCP_NODELAY);
    /* A failure shows as a broken connection. */
    (void)connect(callee, inside, sizeof port->inside.address);
    self->calls[self->call_count++] =
        (struct call){.caller.socket = caller, .callee.socket = callee};
}

static bool is_unheard(const struct party *self)
{
    return self->heard_size < self->said_size;
}

/* False if `to` no longer listens. */
static bool forward(struct party *from, const struct party *to)
{
    if (!is_unheard(from) && !from->has_ended) {
        const ssize_t size = recv(from->socket, from->said, sizeof from->said, 0);
        from->said_size = size > 0 ? (size_t)size : 0;
        from->heard_size = 0;
        from->has_ended = size == 0 || (size < 0 && errno != EAGAIN);
        if (from->has_ended) {
            shutdown(to->socket, SHUT_WR);
        }
    }
    if (!is_unheard(from)) {
        return true;
    }
    const ssize_t size = send(to->socket, from->said + from->heard_size,
                              from->said_size - from->heard_size, MSG_NOSIGNAL);
    from->heard_size += size > 0 ? (size_t)size : 0;
    return size >= 0 || errno == EAGAIN;
}

/* False when the call is over. */
static bool carry(struct call *call)
{
    if (!forward(&call->caller, &call->callee)) {
        /* The callee may have refused a long request, and its reason must still get through. */
        call->caller.heard_size = call->caller.said_size;
    }
    return forward(&call->callee, &call->caller) && !call->callee.has_ended;
}

static void hang_up(struct relay *self, size_t number)
{
    close(self->calls[number].caller.socket);
    close(self->calls[number].callee.socket);
    self->calls[number] = self->calls[--self->call_count];
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct relay *self = context;
    for (size_t i = self->call_count; i-- > 0;) {
        struct call *call = &self->calls[i];
        const int events = svl_watch_events(watch, call->caller.socket) |
                           svl_watch_events(watch, call->callee.socket);
        if (events != 0 && !carry(call)) {
            hang_up(self, i);
        }
    }
    for (size_t i = 0; i < self->port_count && self->call_count < MAX_CALLS; i++) {
        if (svl_listener_has_caller(&self->ports[i].listener, watch)) {
            admit(self, &self->ports[i]);
        }
    }
}

static void watch_party(const struct party *self, const struct party *other,
                        struct svl_watch *watch)
{
    const int events =
        (is_unheard(self) || self->has_ended ? 0 : POLLIN) | (is_unheard(other) ? POLLOUT : 0);
    svl_watch_add(watch, events != 0 ? self->socket : -1, events);
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct relay *self = context;
    for (size_t i = 0; i < self->call_count; i++) {
        watch_party(&self->calls[i].caller, &self->calls[i].callee, watch);
        watch_party(&self->calls[i].callee, &self->calls[i].caller, watch);
    }
    for (size_t i = 0; i < self->port_count && self->call_count < MAX_CALLS; i++) {
        svl_listener_watch(&self->ports[i].listener, watch);
    }
}

static void close_link(void *context)
{
    struct relay *self = context;
    while (self->call_count > 0) {
        hang_up(self, 0);
    }
    for (size_t i = 0; i < self->port_count; i++) {
        svl_listener_close(&self->ports[i].listener);
    }
    free(self);
}

bool svl_relay_link_open(struct svl_server_link *link, struct svl_error *error)
{
    *link =
        (struct svl_server_link){calloc(1, sizeof(struct relay)), watch_link, serve, close_link};
    return link->context != NULL || svl_fail(error, "out of memory");
}

bool svl_relay_add_port(const struct svl_server_link *link, struct svl_endpoint *endpoint,
                        struct svl_log *log, struct svl_error *error)
{
    struct relay *self = link->context;
    assert(self->port_count < MAX_PORTS);
    struct port *port = &self->ports[self->port_count];
    if (!svl_listener_open(&port->listener, endpoint, "the private network", log, error)) {
        return false;
    }
    self->port_count++;
    port->inside = *endpoint;
    if (!svl_endpoint_is_loopback(endpoint)) {
        (void)svl_endpoint_parse(&port->inside, "127.0.0.1");
        port->inside = svl_endpoint_at_port(port->inside, svl_endpoint_port(endpoint));
        svl_log_line(log, "%s leads to %s in the private network", svl_endpoint_text(endpoint).text,
                     svl_endpoint_text(&port->inside).text);
    }
    *endpoint = port->inside;
    return true;
}
