/* A CANopen client behind a serial adapter that speaks Lawicel's protocol. */
#include "firmware/bus/canopen/node.h"
#include "host/client/sdo.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/links/text_stream.h"
#include "host/network/waiting.h"

#define ENDS "\r\a"

/* Those of the commands S0 to S8. */
static const int32_t RATES[] = {10000,  20000,  50000,  100000, 125000,
                                250000, 500000, 800000, 1000000};

enum {
    RATE_COUNT = sizeof RATES / sizeof *RATES
};

struct slcan_client {
    int port;
    int32_t node_id;
    struct svl_text_stream stream;
};

static bool say(const struct slcan_client *self, const char *text)
{
    return write(self->port, text, strlen(text)) == (ssize_t)strlen(text);
}

static bool send_request(void *context, const uint8_t request[SVL_SDO_BYTES],
                         struct svl_error *error)
{
    const struct slcan_client *self = context;
    char line[2 * SVL_LONGEST_TEXT];
    (void)snprintf(line, sizeof line, "t%03X8%s\r", SVL_SDO_REQUEST_ID + self->node_id,
                   svl_hex_text(request, SVL_SDO_BYTES).text);
    return say(self, line) || svl_fail(error, "cannot write to the adapter: %s", strerror(errno));
}

/* A time stamp may follow the data. */
static bool parse_answer(const struct slcan_client *self, const char *line,
                         struct svl_sdo_answer *answer)
{
    char start[sizeof "tFFFFFFFF8"];
    const int length = snprintf(start, sizeof start, "t%03X8", SVL_SDO_REPLY_ID + self->node_id);
    line += strspn(line, "\n");
    if (line[0] != 't' || strncasecmp(line, start, (size_t)length) != 0) {
        return false;
    }
    uint32_t byte = 0;
    for (answer->size = 0; answer->size < SVL_SDO_BYTES &&
                           svl_parse_hex(line + length + 2 * answer->size, 2, &byte);) {
        answer->bytes[answer->size++] = (uint8_t)byte;
    }
    return answer->size == SVL_SDO_BYTES;
}

static bool receive_answer(void *context, int64_t deadline_ns, struct svl_sdo_answer *answer,
                           struct svl_error *error)
{
    (void)error;
    struct slcan_client *self = context;
    do {
        while (svl_text_stream_has_text(&self->stream, ENDS)) {
            if (parse_answer(self, svl_text_stream_take(&self->stream, ENDS).text, answer)) {
                return true;
            }
        }
    } while (svl_await_input(self->port, deadline_ns) &&
             svl_text_stream_read(&self->stream, self->port));
    return false;
}

static void close_adapter(void *context)
{
    struct slcan_client *self = context;
    (void)say(self, "C\r");
    close(self->port);
    free(self);
}

static bool open_channel(struct slcan_client *self, const struct svl_client_route *route,
                         unsigned rate_code)
{
    self->port = open(route->target, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (self->port < 0 || !svl_terminal_set_raw(self->port, route->serial)) {
        return false;
    }
    svl_terminal_release(self->port);

    /* The first return ends whatever an earlier client left unfinished. */
    char commands[sizeof "\rC\rS8\rO\r"];
    (void)snprintf(commands, sizeof commands, "\rC\rS%c\rO\r", '0' + rate_code);
    return say(self, commands);
}

enum svl_client_result svl_client_open_slcan(struct svl_client *client,
                                             const struct svl_client_route *route,
                                             struct svl_error *error)
{
    unsigned rate_code = 0;
    while (rate_code < RATE_COUNT && RATES[rate_code] != route->bit_rate) {
        rate_code++;
    }
    if (rate_code == RATE_COUNT) {
        (void)svl_fail(error, "an slcan adapter has no bit rate of %d; use", route->bit_rate);
        for (size_t i = 0; i < RATE_COUNT; i++) {
            svl_error_append(error, "%s %d", i > 0 ? "," : "", RATES[i]);
        }
        return SVL_CLIENT_REFUSED;
    }
    struct slcan_client *self = calloc(1, sizeof *self);
    if (self == NULL) {
        return svl_client_refused(error, "out of memory");
    }
    self->node_id = route->station;
    if (!open_channel(self, route, rate_code)) {
        (void)svl_fail(error, "cannot open %s as a serial port: %s", route->target,
                       strerror(errno));
        if (self->port >= 0) {
            close(self->port);
        }
        free(self);
        return SVL_CLIENT_REFUSED;
    }
    const struct svl_sdo_carrier carrier = {self, send_request, receive_answer, close_adapter,
                                            .is_can = true};
    return svl_client_open_sdo(client, carrier, route, error);
}
