#include "host/http/server.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/monotonic.h"
#include "host/http/guard.h"
#include "host/http/mailbox.h"
#include "host/http/routes.h"
#include "host/http/wire.h"

struct http_link {
    struct mg_context *web_server;
    struct svl_endpoint endpoint;
    const char *token;
    struct svl_mailbox mailbox;
    struct svl_clock *clock;
    atomic_int unanswered; /* requests that have been read whole */
};

/* Runs in one of civetweb's threads, for every request. */
static int handle_request(struct mg_connection *connection)
{
    const struct mg_request_info *request = mg_get_request_info(connection);
    struct http_link *self = request->user_data;
    struct svl_exchange exchange = {
        .method = request->request_method,
        .path = request->local_uri != NULL ? request->local_uri : "",
    };
    const struct svl_credentials credentials = {
        .host = mg_get_header(connection, "Host"),
        .origin = mg_get_header(connection, "Origin"),
        .authorization = mg_get_header(connection, "Authorization"),
    };
    const bool admitted = svl_guard_admit(self->token, credentials, &exchange) &&
                          svl_wire_read_body(connection, &exchange);
    atomic_fetch_add(&self->unanswered, 1);
    if (admitted && !svl_mailbox_post(&self->mailbox, &exchange)) {
        (void)svl_exchange_refuse(&exchange, SVL_HTTP_UNAVAILABLE, "the server is stopping");
    }
    svl_wire_answer(connection, &exchange);
    atomic_fetch_sub(&self->unanswered, 1);
    cJSON_Delete(exchange.body);
    cJSON_Delete(exchange.answer);
    return (int)exchange.status;
}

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
    svl_mailbox_visit(&self->mailbox, attend, self->clock);
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct http_link *self = context;
    svl_watch_add(watch, self->mailbox.bell, POLLIN);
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
    bool listening = true;
    while (listening) {
        nanosleep(&(struct timespec){.tv_nsec = 2 * SVL_NS_PER_MS}, NULL);
        listening = svl_endpoint_knock(&self->endpoint);
    }
    pthread_join(stopper, NULL);
}

/* Once it is stopping, civetweb sends nothing more. A client that does not read is given up on. */
static void let_answers_out(struct http_link *self)
{
    for (int ms = 0; ms < 2000 && atomic_load(&self->unanswered) > 0; ms++) {
        nanosleep(&(struct timespec){.tv_nsec = SVL_NS_PER_MS}, NULL);
    }
}

static void close_link(void *context)
{
    struct http_link *self = context;
    svl_mailbox_close(&self->mailbox);
    if (self->web_server != NULL) {
        let_answers_out(self);
        stop_promptly(self);
    }
    mg_exit_library();
    svl_mailbox_destroy(&self->mailbox);
    free(self);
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
    // clang-format off
    const char *options[] = {
        "listening_ports", address.text,
        "num_threads", "32",
        "request_timeout_ms", "5000",
        "tcp_nodelay", "1",
        NULL,
    };
    // clang-format on
    const struct mg_callbacks callbacks = {.begin_request = handle_request};
    self->web_server = mg_start(&callbacks, self, options);

    struct mg_server_port port;
    if (self->web_server != NULL && mg_get_server_ports(self->web_server, 1, &port) == 1) {
        self->endpoint = svl_endpoint_at_port(self->endpoint, (uint16_t)port.port);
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
    *self = (struct http_link){.endpoint = endpoint, .token = token, .clock = clock};
    if (!svl_mailbox_init(&self->mailbox, error)) {
        free(self);
        return false;
    }
    mg_init_library(0);
    if (!start_web_server(self, error)) {
        close_link(self);
        return false;
    }
    svl_log_line(clock->log, "HTTP on http://%s", svl_endpoint_text(&self->endpoint).text);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
