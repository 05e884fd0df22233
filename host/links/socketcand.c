#include "host/links/socketcand.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/links/listener.h"
#include "host/links/socketcand_session.h"

enum {
    MAX_CLIENTS = 16
};

struct daemon {
    struct svl_listener listener;
    struct svl_log *log;
    size_t turn;
    struct svl_socketcand_session sessions[MAX_CLIENTS];
};

static void admit(struct daemon *self)
{
    const int socket = svl_listener_accept(&self->listener);
    if (socket < 0) {
        return;
    }
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (!svl_socketcand_session_is_in_use(&self->sessions[i])) {
            svl_socketcand_session_begin(&self->sessions[i], socket);
            return;
        }
    }
    svl_log_line(self->log, "socketcand: %d clients are the limit; close one first", MAX_CLIENTS);
    (void)dprintf(socket, "< error %d clients are the limit >", MAX_CLIENTS);
    close(socket);
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct daemon *self = context;
    self->turn++; /* in lock-step the first client with a frame makes the others wait */
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        struct svl_socketcand_session *session = &self->sessions[(self->turn + i) % MAX_CLIENTS];
        if (svl_socketcand_session_is_in_use(session)) {
            svl_socketcand_session_serve(session, watch);
        }
    }
    if (svl_listener_has_caller(&self->listener, watch)) {
        admit(self);
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct daemon *self = context;
    svl_listener_watch(&self->listener, watch);
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (svl_socketcand_session_is_in_use(&self->sessions[i])) {
            svl_socketcand_session_watch(&self->sessions[i], watch);
        }
    }
}

static void close_link(void *context)
{
    struct daemon *self = context;
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (svl_socketcand_session_is_in_use(&self->sessions[i])) {
            svl_socketcand_session_end(&self->sessions[i]);
        }
    }
    svl_listener_close(&self->listener);
    free(self);
}

bool svl_socketcand_link_open(struct svl_server_link *link, struct svl_endpoint endpoint,
                              struct svl_can_hub *hub, struct svl_error *error)
{
    struct daemon *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return svl_fail(error, "out of memory");
    }
    if (!svl_listener_open(&self->listener, &endpoint, "socketcand", hub->clock->log, error)) {
        free(self);
        return false;
    }
    self->log = hub->clock->log;
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        svl_socketcand_session_init(&self->sessions[i], hub);
    }
    svl_log_line(self->log, "socketcand on %s", svl_endpoint_text(&endpoint).text);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
