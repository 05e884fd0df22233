/* A TCP port that a link takes its clients from. No call blocks, and no failure makes it spin. */
#pragma once

#include "host/base/log.h"
#include "host/links/endpoint.h"
#include "host/links/link.h"

struct svl_listener {
    int socket;
    const char *name; /* of the link, for the log */
    struct svl_log *log;
    int64_t rest_until_ns;
};

/* Fills in the endpoint's port, if that was 0. */
bool svl_listener_open(struct svl_listener *self, struct svl_endpoint *endpoint, const char *name,
                       struct svl_log *log, struct svl_error *error);

void svl_listener_watch(const struct svl_listener *self, struct svl_watch *watch);

static inline bool svl_listener_has_caller(const struct svl_listener *self,
                                           const struct svl_watch *watch)
{
    return svl_watch_events(watch, self->socket) != 0;
}

/* A socket that neither blocks nor delays what is sent; or -1. */
int svl_listener_accept(struct svl_listener *self);

/* When the system has no socket to spare: logs the cause, and leaves callers queued for a while. */
void svl_listener_rest(struct svl_listener *self, int cause);

void svl_listener_close(struct svl_listener *self);

/* Turns on one of TCP's options, such as TCP_NODELAY. */
void svl_tcp_turn_on(int socket, int option);
