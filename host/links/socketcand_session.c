#include "host/links/socketcand_session.h"

#include <inttypes.h>
#include <netinet/tcp.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/base/monotonic.h"
#include "host/links/listener.h"

#define START '<'
#define ENDS ">"
#define SPACES " \t\r\n"

enum {
    ID_DIGITS = 3,
    EXTENDED_ID_DIGITS = 8,
};

/* Clients take "< ok >" only if it comes alone, so frames wait this long, or until they speak. */
static const int64_t HANDSHAKE_NS = 100 * SVL_NS_PER_MS;

static void say(struct svl_socketcand_session *self, const char *text)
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
    struct svl_socketcand_session *self = context;
    const struct svl_can_frame *frame = &passage->frame;
    if (self->socket < 0 || self->mode != SVL_SOCKETCAND_RAW || frame->remote) {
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
static const char *obey(struct svl_socketcand_session *self, struct svl_short_text message)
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
    } else if (self->mode == SVL_SOCKETCAND_NO_BUS) {
        if (strcmp(command, "open") != 0 || next_word(&rest)[0] == '\0') {
            return "open a bus first, by any name";
        }
        self->mode = SVL_SOCKETCAND_BUS_OPEN;
        say(self, "< ok >");
    } else if (strcmp(command, "rawmode") == 0) {
        self->mode = SVL_SOCKETCAND_RAW;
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

static bool has_work(const struct svl_socketcand_session *self)
{
    return svl_can_hub_is_ready(self->hub) && svl_text_stream_has_text(&self->stream, ENDS);
}

void svl_socketcand_session_serve(struct svl_socketcand_session *self,
                                  const struct svl_watch *watch)
{
    const int events = svl_watch_events(watch, self->socket);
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
        svl_socketcand_session_end(self);
    }
}

void svl_socketcand_session_watch(const struct svl_socketcand_session *self,
                                  struct svl_watch *watch)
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

void svl_socketcand_session_init(struct svl_socketcand_session *self, struct svl_can_hub *hub)
{
    self->socket = -1;
    self->hub = hub;
    self->member = (struct svl_can_client){.context = self, .hear = hear};
    svl_can_hub_join(hub, &self->member);
}

void svl_socketcand_session_begin(struct svl_socketcand_session *self, int socket)
{
    self->socket = socket;
    self->has_ended = false;
    self->mode = SVL_SOCKETCAND_NO_BUS;
    self->quiet_until_ns = 0;
    self->stream.input_size = 0;
    self->stream.output_size = 0;
    say(self, "< hi >");
}

void svl_socketcand_session_end(struct svl_socketcand_session *self)
{
    close(self->socket);
    self->socket = -1;
}
