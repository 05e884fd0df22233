#include "host/http/server.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/http/reception.h"
#include "host/http/routes.h"
#include "host/network/waiting.h"
#include "host/serve/instruments.h"

enum {
    REQUEST_THREADS = 32,
    LONGEST_FAREWELL_MS = 2000,
};

struct http_link {
    struct mg_context *web_server;
    struct svl_endpoint endpoint;
    struct svl_reception reception;
    struct svl_clock *clock;
};

static bool attend(void *context, struct svl_exchange *exchange)
{
    struct svl_clock *clock = context;
    if (exchange->status == 0) {
        if (svl_clock_is_stepping(clock) && strcmp(exchange->method, "GET") != 0) {
            return false;
        }
        svl_routes_execute(exchange, clock);
    }
    return svl_clock_has_passed(clock, exchange->due);
}

static void serve(void *context, const struct svl_watch *watch)
{
    (void)watch;
    struct http_link *self = context;
    svl_mailbox_visit(&self->reception.mailbox, attend, self->clock);
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct http_link *self = context;
    svl_watch_add(watch, self->reception.mailbox.bell, POLLIN);
}

static void *stop_web_server(void *web_server)
{
    mg_stop(web_server);
    return NULL;
}

/* mg_stop() takes up to two seconds, unless a connection wakes the thread that listens. */
static void stop_promptly(struct http_link *self)
{
    pthread_t stopper;
    if (pthread_create(&stopper, NULL, stop_web_server, self->web_server) != 0) {
        mg_stop(self->web_server);
        return;
    }
    /* Once the port is free, another program may take it, and answer every knock. */
    for (bool listening = true; pthread_tryjoin_np(stopper, NULL) != 0;) {
        listening = listening && svl_endpoint_knock(&self->endpoint);
        svl_pause_ns(2 * SVL_NS_PER_MS);
    }
}

/* Once it is stopping, civetweb sends nothing more. A client that does not read is given up on. */
static void let_answers_out(struct svl_reception *reception)
{
    struct svl_live *live = &reception->live;
    atomic_store(&live->stopping, true);
    for (int ms = 0; ms < LONGEST_FAREWELL_MS &&
                     atomic_load(&reception->unanswered) + atomic_load(&live->socket_count) > 0;
         ms++) {
        svl_pause_ns(SVL_NS_PER_MS);
    }
}

static void close_link(void *context)
{
    struct http_link *self = context;
    svl_mailbox_close(&self->reception.mailbox);
    if (self->web_server != NULL) {
        let_answers_out(&self->reception);
        stop_promptly(self);
    }
    mg_exit_library();
    svl_instruments_free(self->clock->instruments, &self->clock->assembly->machine);
    self->clock->instruments = NULL;
    svl_mailbox_destroy(&self->reception.mailbox);
    free(self);
}

static struct mg_context *launch(struct svl_reception *reception, const char *address)
{
    char threads[8];
    (void)snprintf(threads, sizeof threads, "%d", REQUEST_THREADS + SVL_MOST_LIVE_SOCKETS);
    // clang-format off
    const char *options[] = {
        "listening_ports", address,
        "num_threads", threads,
        "max_request_size", SVL_MOST_HEAD_BYTES_TEXT,
        "request_timeout_ms", "5000",
        "websocket_timeout_ms", "5000",
        "enable_websocket_ping_pong", "yes",
        "tcp_nodelay", "1",
        NULL,
    };
    // clang-format on
    const struct mg_callbacks callbacks = {.begin_request = svl_reception_take,
                                           .end_request = svl_live_release,
                                           .http_error = svl_reception_refuse_unread};
    return mg_start(&callbacks, reception, options);
}

static bool start_web_server(struct http_link *self, struct svl_error *error)
{
    const struct svl_endpoint_text address = svl_endpoint_text(&self->endpoint);
    if (self->endpoint.address.any.sa_family == AF_INET6 &&
        mg_check_feature(MG_FEATURES_IPV6) == 0) {
        return svl_fail(error,
                        "cannot serve HTTP on %s: this system's civetweb has no IPv6; "
                        "give --listen an IPv4 address",
                        address.text);
    }
    self->web_server = launch(&self->reception, address.text);
    struct mg_server_port port;
    if (self->web_server != NULL && mg_get_server_ports(self->web_server, 1, &port) == 1) {
        self->endpoint = svl_endpoint_at_port(self->endpoint, (uint16_t)port.port);
        svl_live_attach(self->web_server);
        return true;
    }
    /* civetweb does not say why it failed; a socket of our own does. */
    int listener = -1;
    if (!svl_endpoint_listen(&self->endpoint, &listener, error)) {
        return false;
    }
    close(listener);
    return svl_fail(error, "cannot start HTTP on %s", address.text);
}

bool svl_http_link_open(struct svl_server_link *link, struct svl_endpoint endpoint,
                        const char *token, struct svl_clock *clock, struct svl_error *error)
{
    struct http_link *self = malloc(sizeof *self);
    if (self == NULL) {
        return svl_fail(error, "out of memory");
    }
    *self = (struct http_link){.endpoint = endpoint, .reception.token = token, .clock = clock};
    if (!svl_mailbox_init(&self->reception.mailbox, error)) {
        free(self);
        return false;
    }
    self->reception.live.mailbox = &self->reception.mailbox;
    /* A heap for each of many threads would grow to that thread's largest answer, over hours. */
    (void)mallopt(M_ARENA_MAX, 1);
    mg_init_library(0);
    clock->instruments = svl_instruments_create(&clock->assembly->machine);
    const bool has_memory = clock->instruments != NULL || svl_fail(error, "out of memory");
    if (!has_memory || !start_web_server(self, error)) {
        close_link(self);
        return false;
    }
    svl_log_line(clock->log, "HTTP on http://%s", svl_endpoint_text(&self->endpoint).text);
    svl_log_line(clock->log, "the studio is at http://%s/%s",
                 svl_endpoint_text(&self->endpoint).text, token != NULL ? "?token=TOKEN" : "");
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
