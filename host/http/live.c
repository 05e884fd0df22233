#include "host/http/live.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/base/monotonic.h"
#include "host/http/subscriptions.h"
#include "host/http/wire.h"

enum {
    MAX_MESSAGE_BYTES = 16 * 1024,
    FRAME_IS_FINAL = 0x80,
    FRAME_OPCODE = 0x0F,
};

/* RFC 6455, 7.4.1. */
enum close_code {
    CLOSE_NORMAL = 1000,
    CLOSE_GOING_AWAY = 1001,
    CLOSE_UNSUPPORTED_DATA = 1003,
    CLOSE_MESSAGE_TOO_BIG = 1009,
    CLOSE_INTERNAL_ERROR = 1011,
};

/* How soon an idle socket sees that the server is stopping. */
static const int64_t LONGEST_NAP_NS = 50 * SVL_NS_PER_MS;

struct live_socket {
    struct svl_live *live;
    struct mg_connection *connection;
    pthread_t pusher;
    bool has_pusher;

    pthread_mutex_t lock; /* over the rest */
    pthread_cond_t changed;
    struct svl_subscriptions subscriptions;
    bool closed;
};

static void send_close(struct mg_connection *connection, enum close_code code)
{
    const char payload[] = {(char)(code >> 8U), (char)(code & 0xFFU)};
    mg_websocket_write(connection, MG_WEBSOCKET_OPCODE_CONNECTION_CLOSE, payload, sizeof payload);
}

static bool send_text(struct mg_connection *connection, const char *text)
{
    const size_t size = strlen(text);
    return mg_websocket_write(connection, MG_WEBSOCKET_OPCODE_TEXT, text, size) == (int)size;
}

/* The message that tells what a GET of this path answers now; NULL if the server is stopping. */
static char *ask(struct svl_mailbox *mailbox, const char *target)
{
    const size_t length = strcspn(target, "?");
    char path[SVL_SUBSCRIPTION_PATH_BYTES];
    mg_url_decode(target, (int)length, path, sizeof path, false);
    struct svl_exchange exchange = {
        .method = "GET",
        .path = path,
        .query = target[length] == '?' ? target + length + 1 : NULL,
        .body = cJSON_CreateObject(),
    };
    char *text = NULL;
    if (svl_mailbox_post(mailbox, &exchange)) {
        if (exchange.document.content != NULL) {
            (void)svl_exchange_refuse(&exchange, SVL_HTTP_BAD_REQUEST,
                                      "samples are too long for the stream; ask with a plain GET");
        }
        const bool ok = exchange.status == SVL_HTTP_OK;
        cJSON *message = ok ? cJSON_CreateObject() : svl_wire_error_json(exchange.error);
        cJSON_AddStringToObject(message, "path", target);
        cJSON_AddNumberToObject(message, "status", exchange.status);
        cJSON_AddItemReferenceToObject(message, "answer", ok ? exchange.answer : NULL);
        text = svl_wire_print(message);
        cJSON_Delete(message);
    }
    svl_exchange_free(&exchange);
    return text;
}

static bool push(struct live_socket *self, struct svl_subscription *subscription)
{
    char *message = ask(self->live->mailbox, subscription->path);
    return message != NULL && (!svl_subscription_note(subscription, message, svl_monotonic_ns()) ||
                               send_text(self->connection, message));
}

static void nap(struct live_socket *self, int64_t until_ns)
{
    const struct timespec until = {until_ns / SVL_NS_PER_S, until_ns % SVL_NS_PER_S};
    pthread_cond_clockwait(&self->changed, &self->lock, CLOCK_MONOTONIC, &until);
}

static void *keep_pushing(void *context)
{
    struct live_socket *self = context;
    pthread_mutex_lock(&self->lock);
    for (bool ok = true; ok && !self->closed && !atomic_load(&self->live->stopping);) {
        struct svl_subscription *next = svl_subscriptions_next(&self->subscriptions);
        const int64_t now_ns = svl_monotonic_ns();
        const int64_t wait_ns = next != NULL ? next->due_ns - now_ns : LONGEST_NAP_NS;
        if (next != NULL && wait_ns <= 0) {
            ok = push(self, next);
        }
        /* Even a socket that is always behind pauses, so that its reader gets the lock. */
        const int64_t least_ns = wait_ns > 0 ? wait_ns : SVL_NS_PER_MS / 10;
        nap(self, svl_monotonic_ns() + (least_ns < LONGEST_NAP_NS ? least_ns : LONGEST_NAP_NS));
    }
    if (!self->closed) {
        self->closed = true;
        send_close(self->connection, CLOSE_GOING_AWAY);
    }
    pthread_mutex_unlock(&self->lock);
    return NULL;
}

static void start_pusher(struct mg_connection *connection, void *unused)
{
    (void)unused;
    struct live_socket *self = mg_get_user_connection_data(connection);
    self->has_pusher = pthread_create(&self->pusher, NULL, keep_pushing, self) == 0;
    if (!self->has_pusher) {
        self->closed = true;
        send_close(connection, CLOSE_INTERNAL_ERROR);
    }
}

static void subscribe(struct live_socket *self, const char *data, size_t size)
{
    struct svl_exchange exchange = {0};
    char *text = calloc(size + 1, 1);
    if (text == NULL) {
        return;
    }
    memcpy(text, data, size);
    if (!svl_wire_parse_body(&exchange, text, size) ||
        !svl_subscriptions_replace(&self->subscriptions, &exchange)) {
        cJSON *refusal = svl_wire_error_json(exchange.error);
        char *message = svl_wire_print(refusal);
        if (message != NULL) {
            send_text(self->connection, message);
        }
        cJSON_free(message);
        cJSON_Delete(refusal);
    }
    svl_exchange_free(&exchange);
    free(text);
}

static void take_frame(struct live_socket *self, unsigned flags, const char *data, size_t size)
{
    const bool is_goodbye = (flags & FRAME_OPCODE) == MG_WEBSOCKET_OPCODE_CONNECTION_CLOSE;
    const bool is_whole_text = flags == (FRAME_IS_FINAL | MG_WEBSOCKET_OPCODE_TEXT);
    if (is_whole_text && size <= MAX_MESSAGE_BYTES) {
        subscribe(self, data, size);
        return;
    }
    self->closed = true;
    if (is_goodbye) {
        send_close(self->connection, CLOSE_NORMAL);
    } else {
        send_close(self->connection,
                   size > MAX_MESSAGE_BYTES ? CLOSE_MESSAGE_TOO_BIG : CLOSE_UNSUPPORTED_DATA);
    }
}

/* civetweb has dealt with pings and pongs. It closes the socket if this returns 0. */
static int receive(struct mg_connection *connection, int flags, char *data, size_t size,
                   void *unused)
{
    (void)unused;
    struct live_socket *self = mg_get_user_connection_data(connection);
    pthread_mutex_lock(&self->lock);
    if (!self->closed) {
        take_frame(self, (uint8_t)flags, data, size);
    }
    const bool stays_open = !self->closed;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    return stays_open;
}

/* civetweb matches a handler's path more loosely than the admission does. */
static int refuse_strangers(const struct mg_connection *connection, void *unused)
{
    (void)unused;
    return mg_get_user_connection_data(connection) == NULL;
}

void svl_live_attach(struct mg_context *web_server)
{
    mg_set_websocket_handler(web_server, SVL_LIVE_PATH, refuse_strangers, start_pusher, receive,
                             NULL, NULL);
}

bool svl_live_admit(struct svl_live *self, struct mg_connection *connection,
                    struct svl_exchange *exchange)
{
    const char *upgrade = mg_get_header(connection, "Upgrade");
    if (strcmp(exchange->method, "GET") != 0 || upgrade == NULL ||
        strcasecmp(upgrade, "websocket") != 0) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "%s is a WebSocket; open it with ws://", SVL_LIVE_PATH);
    }
    const bool has_room = atomic_fetch_add(&self->socket_count, 1) < SVL_MOST_LIVE_SOCKETS;
    struct live_socket *socket = has_room ? calloc(1, sizeof *socket) : NULL;
    if (socket == NULL) {
        atomic_fetch_sub(&self->socket_count, 1);
        return svl_exchange_refuse(exchange, SVL_HTTP_UNAVAILABLE,
                                   "%d live streams are open already; close a studio page",
                                   SVL_MOST_LIVE_SOCKETS);
    }
    socket->live = self;
    socket->connection = connection;
    pthread_mutex_init(&socket->lock, NULL);
    pthread_cond_init(&socket->changed, NULL);
    mg_set_user_connection_data(connection, socket);
    return true;
}

void svl_live_release(const struct mg_connection *connection, int status)
{
    (void)status;
    struct live_socket *self = mg_get_user_connection_data(connection);
    if (self == NULL) {
        return;
    }
    pthread_mutex_lock(&self->lock);
    self->closed = true;
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
    if (self->has_pusher) {
        pthread_join(self->pusher, NULL);
    }
    mg_set_user_connection_data(self->connection, NULL);
    svl_subscriptions_clear(&self->subscriptions);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    atomic_fetch_sub(&self->live->socket_count, 1);
    free(self);
}
