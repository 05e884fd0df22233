#include "host/http/server.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/monotonic.h"
#include "host/http/guard.h"
#include "host/http/live.h"
#include "host/http/pages.h"
#include "host/http/routes.h"
#include "host/http/wire.h"
#include "host/serve/instruments.h"

enum {
    LEFT_TO_CIVETWEB = 0,
    REQUEST_THREADS = 32,
};

#define MAX_HEAD_BYTES "16384"

struct http_link {
    struct mg_context *web_server;
    struct svl_endpoint endpoint;
    const char *token;
    struct svl_mailbox mailbox;
    struct svl_live live;
    struct svl_clock *clock;
    atomic_int unanswered; /* requests that have been read whole */
};

/* A "+" stays one here, unlike in a form: tokens in base64 have them, and none has a space. */
static const char *find_page_token(const char *query, char *token, size_t capacity)
{
    const size_t start = strlen("token=");
    const bool found = query != NULL && strncmp(query, "token=", start) == 0 &&
                       mg_url_decode(query + start, (int)strcspn(query + start, "&"), token,
                                     (int)capacity, false) >= 0;
    return found ? token : NULL;
}

static struct svl_credentials read_credentials(const struct mg_connection *connection)
{
    return (struct svl_credentials){
        .host = mg_get_header(connection, "Host"),
        .origin = mg_get_header(connection, "Origin"),
        .authorization = mg_get_header(connection, "Authorization"),
        .cookie = mg_get_header(connection, "Cookie"),
    };
}

/* False, with a refusal in the exchange, if nothing was sent. */
static bool serve_page(const struct http_link *self, const struct svl_page *page,
                       struct mg_connection *connection, struct svl_exchange *exchange)
{
    char offered[SVL_LONGEST_BROWSER_TOKEN + 1];
    struct svl_credentials credentials = read_credentials(connection);
    credentials.page_token = find_page_token(exchange->query, offered, sizeof offered);
    if (!svl_guard_admit(self->token, credentials, exchange)) {
        return false;
    }
    const bool with_body = strcmp(exchange->method, "GET") == 0;
    if (!with_body && strcmp(exchange->method, "HEAD") != 0) {
        (void)snprintf(exchange->allowed_methods, sizeof exchange->allowed_methods, "GET, HEAD");
        return svl_exchange_refuse(exchange, SVL_HTTP_METHOD_NOT_ALLOWED, "%s takes GET, not %s",
                                   exchange->path, exchange->method);
    }
    const bool sets_cookie = self->token != NULL && credentials.page_token != NULL;
    svl_page_send(page, connection, with_body,
                  sets_cookie ? svl_guard_cookie(self->token, credentials.host).text : "");
    return true;
}

/* Executes the request, unless it has been refused already, and answers. */
static int finish(struct http_link *self, struct mg_connection *connection,
                  struct svl_exchange *exchange)
{
    const bool admitted = exchange->status == 0 && svl_wire_read_body(connection, exchange);
    atomic_fetch_add(&self->unanswered, 1);
    if (admitted && !svl_mailbox_post(&self->mailbox, exchange)) {
        (void)svl_exchange_refuse(exchange, SVL_HTTP_UNAVAILABLE, "the server is stopping");
    }
    svl_wire_answer(connection, exchange);
    atomic_fetch_sub(&self->unanswered, 1);
    cJSON_Delete(exchange->body);
    cJSON_Delete(exchange->answer);
    free(exchange->document.content);
    return (int)exchange->status;
}

/* Runs in one of civetweb's threads, for every request. */
static int handle_request(struct mg_connection *connection)
{
    const struct mg_request_info *request = mg_get_request_info(connection);
    struct http_link *self = request->user_data;
    struct svl_exchange exchange = {
        .method = request->request_method,
        .path = request->local_uri != NULL ? request->local_uri : "",
        .query = request->query_string,
    };
    const struct svl_page *page = svl_page_find(exchange.path);
    if (page != NULL) {
        if (serve_page(self, page, connection, &exchange)) {
            return SVL_HTTP_OK;
        }
    } else if (svl_guard_admit(self->token, read_credentials(connection), &exchange) &&
               strcmp(exchange.path, SVL_LIVE_PATH) == 0 &&
               svl_live_admit(&self->live, connection, &exchange)) {
        return LEFT_TO_CIVETWEB;
    }
    return finish(self, connection, &exchange);
}

/* What civetweb turns away by itself, it would answer in plain text, as a "Malformed message". */
static int refuse_unread(struct mg_connection *connection, int status, const char *cause)
{
    struct svl_exchange exchange = {.method = "", .body = cJSON_CreateObject()};
    (void)svl_exchange_refuse(&exchange, (enum svl_http_status)status,
                              "the request cannot be read (%.200s); its line and headers must be "
                              "whole, valid, and at most " MAX_HEAD_BYTES " bytes",
                              cause);
    svl_wire_answer(connection, &exchange);
    cJSON_Delete(exchange.body);
    return 0;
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
    /* Once the port is free, another program may take it, and answer every knock. */
    for (bool listening = true; pthread_tryjoin_np(stopper, NULL) != 0;) {
        listening = listening && svl_endpoint_knock(&self->endpoint);
        nanosleep(&(struct timespec){.tv_nsec = 2 * SVL_NS_PER_MS}, NULL);
    }
}

/* Once it is stopping, civetweb sends nothing more. A client that does not read is given up on. */
static void let_answers_out(struct http_link *self)
{
    atomic_store(&self->live.stopping, true);
    for (int ms = 0;
         ms < 2000 && atomic_load(&self->unanswered) + atomic_load(&self->live.socket_count) > 0;
         ms++) {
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
    svl_instruments_free(self->clock->instruments, &self->clock->assembly->machine);
    self->clock->instruments = NULL;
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
    char threads[8];
    (void)snprintf(threads, sizeof threads, "%d", REQUEST_THREADS + SVL_MOST_LIVE_SOCKETS);
    // clang-format off
    const char *options[] = {
        "listening_ports", address.text,
        "num_threads", threads,
        "max_request_size", MAX_HEAD_BYTES,
        "request_timeout_ms", "5000",
        "websocket_timeout_ms", "5000",
        "enable_websocket_ping_pong", "yes",
        "tcp_nodelay", "1",
        NULL,
    };
    // clang-format on
    const struct mg_callbacks callbacks = {.begin_request = handle_request,
                                           .end_request = svl_live_release,
                                           .http_error = refuse_unread};
    self->web_server = mg_start(&callbacks, self, options);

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
    *self = (struct http_link){.endpoint = endpoint, .token = token, .clock = clock};
    if (!svl_mailbox_init(&self->mailbox, error)) {
        free(self);
        return false;
    }
    self->live.mailbox = &self->mailbox;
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
