#include "host/client/address.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define NAME_CHARACTERS DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._-"

bool svl_client_address_parse(struct svl_client_address *self, const char *text, int usual_port,
                              struct svl_error *error)
{
    const bool is_bracketed = text[0] == '[';
    const char *host = text + is_bracketed;
    const size_t length = strspn(host, is_bracketed ? NAME_CHARACTERS ":%" : NAME_CHARACTERS);
    const bool is_whole = !is_bracketed || host[length] == ']';
    const char *rest = host + length + (is_bracketed && is_whole);
    long port = usual_port;
    if (*rest == ':') {
        port = strtol(rest + 1, NULL, 10);
        rest += 1 + strspn(rest + 1, DIGITS);
    }
    if (!is_whole || length == 0 || length >= sizeof self->host || port < 1 || port > UINT16_MAX ||
        rest[*rest == '/'] != '\0') {
        return svl_fail(error, "\"%.100s\" is not HOST:PORT, such as 127.0.0.1:%d", text,
                        usual_port);
    }
    (void)snprintf(self->host, sizeof self->host, "%.*s", (int)length, host);
    self->port = (int)port;
    return true;
}
