#include "host/links/socketcand.h"

#include <inttypes.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"
#include "host/links/listener.h"
#include "host/links/text_stream.h"

#define START '<'
#define ENDS ">"
#define SPACES " \t\r\n"

enum {
    MAX_CLIENTS = 16,
    ID_DIGITS = 3,
    EXTENDED_ID_DIGITS = 8,
};

/* Clients take "< ok >" only if it comes alone, so frames wait this long, or until they speak. */
static const int64_t HANDSHAKE_NS = 100 * SVL_NS_PER_MS;

enum mode {
    NO_BUS,
    BUS_OPEN,
    RAW
};

struct client {
    int socket; /* -1: not in use */
    bool has_ended;
    enum mode mode;
    int64_t quiet_until_ns;
    struct svl_can_hub *hub;
    struct svl_can_client member;
    struct svl_text_stream stream;
};

struct daemon {
    struct svl_listener listener;
    struct svl_log *log;
    size_t turn;
    struct client clients[MAX_CLIENTS];
};

static void say(struct client *self, const char *text)
{
    if (!svl_text_stream_add(&self->stream, text)) {
        svl_log_line(self->hub->clock->log,
                     "socketcand: frames are lost, since a client does not read them");
    }
}

/*
 * The protocol has no remote frames. python-can drops the character after the last whole frame that
 * it has read, so a space separates them. It goes in front, since one left over makes it warn.
 */
static void hear(void *context, const struct svl_can_passage *passage)
{
    struct client *self = context;
    const struct svl_can_frame *frame = &passage->frame;
    if (self->socket < 0 || self->mode != RAW || frame->remote) {
        return;
    }
    char text[2 * SVL_LONGEST_TEXT];
    (void)snprintf(text, sizeof text, " < frame %0*" PRIX32 " %" PRId64 ".%06" PRId64 " %s >",
                   frame->extended ? EXTENDED_ID_DIGITS : ID_DIGITS, frame->id,
                   passage->time_ns / SVL_NS_PER_S, passage->time_ns % SVL_NS_PER_S / SVL_NS_PER_US,
                   svl_hex_text(frame->data, frame->size).text);
    say(self, text);
}

static const char *next_word(char **rest)
{
    const char *word = strtok_r(NULL, SPACES, rest);
    return word != NULL ? word : "";
}

static bool parse_word(const char *word, uint32_t most, uint32_t *value)
{
    return svl_parse_hex(word, strlen(word), value) && *value <= most;
}

static bool parse_frame(char **rest, struct svl_can_frame *frame)
{
    const char *id = next_word(rest);
    uint32_t value = 0;
    *frame = (struct svl_can_frame){0};
    if (!parse_word(id, SVL_CAN_EXTENDED_ID_MASK, &frame->id) ||
        !parse_word(next_word(rest), SVL_CAN_DATA_BYTES, &value)) {
        return false;
    }
    frame->extended = strlen(id) == EXTENDED_ID_DIGITS || frame->id > SVL_CAN_ID_MASK;
    frame->size = (uint8_t)value;
    for (size_t i = 0; i < frame->size; i++) {
        if (!parse_word(next_word(rest), UINT8_MAX, &value)) {
            return false;
        }
        frame->data[i] = (uint8_t)value;
    }
    return next_word(rest)[0] == '\0';
}

/* Returns why it refuses, or NULL. */
static const char *obey(struct client *self, struct svl_short_text message)
{
    char *rest = NULL;
    char *start = strchr(message.text, START);
    const char *command = start != NULL ? strtok_r(start + 1, SPACES, &rest) : NULL;
    struct svl_can_frame frame;
    if (command == NULL) {
        return "a command stands in angle brackets";
    }
    if (strcmp(command, "echo") == 0) {
        say(self, "< echo >");
    } else if (self->mode == NO_BUS) {
        if (strcmp(command, "open") != 0 || next_word(&rest)[0] == '\0') {
            return "open a bus first, by any name";
        }
        self->mode = BUS_OPEN;
        say(self, "< ok >");
    } else if (strcmp(command, "rawmode") == 0) {
        self->mode = RAW;
        say(self, "< ok >");
        svl_text_stream_flush(&self->stream, self->socket);
        self->quiet_until_ns = svl_monotonic_ns() + HANDSHAKE_NS;
    } else if (strcmp(command, "send") != 0) {
        return "only rawmode, send and echo are served";
    } else if (parse_frame(&rest, &frame)) {
        svl_can_hub_send(self->hub, &self->member, &frame);
    } else {
        return "send takes an identifier, a length and so many bytes, all in hexadecimal";
    }
    return NULL;
}

static bool has_work(const struct client *self)
{
    return svl_can_hub_is_ready(self->hub) && svl_text_stream_has_text(&self->stream, ENDS);
}

static void attend(struct client *self, int events)
{
    if (!self->has_ended && (events & (POLLIN | POLLERR | POLLHUP)) != 0) {
        self->has_ended = !svl_text_stream_read(&self->stream, self->socket);
        /* A client with Nagle's algorithm holds its next frame until this one is acknowledged. */
        svl_tcp_turn_on(self->socket, TCP_QUICKACK);
    }
    svl_text_stream_find_start(&self->stream, START, ENDS);
    while (has_work(self)) {
        const struct svl_short_text message = svl_text_stream_take(&self->stream, ENDS);
        svl_text_stream_find_start(&self->stream, START, ENDS);
        self->quiet_until_ns = 0;
        const char *objection = obey(self, message);
        if (objection != NULL) {
            svl_log_line(self->hub->clock->log, "socketcand: \"%s>\" is refused: %s", message.text,
                         objection);
            say(self, "< error ");
            say(self, objection);
            say(self, " > ");
        }
    }
    if (svl_monotonic_ns() >= self->quiet_until_ns) {
        svl_text_stream_flush(&self->stream, self->socket);
    }
    if (self->has_ended && !svl_text_stream_has_text(&self->stream, ENDS)) {
        close(self->socket);
        self->socket = -1;
    }
}

static void admit(struct daemon *self)
{
    const int socket = svl_listener_accept(&self->listener);
    if (socket < 0) {
        return;
    }
    for (struct client *client = self->clients; client < self->clients + MAX_CLIENTS; client++) {
        if (client->socket < 0) {
            client->socket = socket;
            client->has_ended = false;
            client->mode = NO_BUS;
            client->quiet_until_ns = 0;
            client->stream.input_size = 0;
            client->stream.output_size = 0;
            say(client, "< hi >");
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
        struct client *client = &self->clients[(self->turn + i) % MAX_CLIENTS];
        if (client->socket >= 0) {
            attend(client, svl_watch_events(watch, client->socket));
        }
    }
    if (svl_listener_has_caller(&self->listener, watch)) {
        admit(self);
    }
}

static void watch_client(const struct client *self, struct svl_watch *watch)
{
    const bool is_quiet = svl_monotonic_ns() < self->quiet_until_ns;
    const bool reads = !self->has_ended && svl_text_stream_has_room(&self->stream);
    const bool writes = !self->has_ended && !is_quiet && self->stream.output_size > 0;
    if (reads || writes) {
        svl_watch_add(watch, self->socket, (reads ? POLLIN : 0) | (writes ? POLLOUT : 0));
    }
    if (has_work(self) || is_quiet) {
        svl_watch_until(watch, has_work(self) ? 0 : self->quiet_until_ns);
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct daemon *self = context;
    svl_listener_watch(&self->listener, watch);
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (self->clients[i].socket >= 0) {
            watch_client(&self->clients[i], watch);
        }
    }
}

static void close_link(void *context)
{
    struct daemon *self = context;
    for (size_t i = 0; i < MAX_CLIENTS; i++) {
        if (self->clients[i].socket >= 0) {
            close(self->clients[i].socket);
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
    for (struct client *client = self->clients; client < self->clients + MAX_CLIENTS; client++) {
        client->socket = -1;
        client->hub = hub;
        client->member = (struct svl_can_client){.context = client, .hear = hear};
        svl_can_hub_join(hub, &client->member);
    }
    svl_log_line(self->log, "socketcand on %s", svl_endpoint_text(&endpoint).text);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
