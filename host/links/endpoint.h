/* An IPv4 or IPv6 address and a TCP port. No name is ever looked up. */
#pragma once

#include <netinet/in.h>
#include <stdint.h>

#include "host/base/error.h"

struct svl_endpoint {
    union {
        struct sockaddr any;
        struct sockaddr_in v4;
        struct sockaddr_in6 v6;
    } address;
};

struct svl_endpoint_text {
    char text[INET6_ADDRSTRLEN + sizeof "[]:65535"];
};

/* Takes "127.0.0.1", "::1", "[::1]" or "localhost". The port is 0. */
bool svl_endpoint_parse(struct svl_endpoint *self, const char *address);

struct svl_endpoint svl_endpoint_at_port(struct svl_endpoint self, uint16_t port);

uint16_t svl_endpoint_port(const struct svl_endpoint *self);

bool svl_endpoint_is_loopback(const struct svl_endpoint *self);

/* "127.0.0.1:502" or "[::1]:502" */
struct svl_endpoint_text svl_endpoint_text(const struct svl_endpoint *self);

/* Opens a listening socket that does not block, and fills in the port if that was 0. */
bool svl_endpoint_listen(struct svl_endpoint *self, int *listener, struct svl_error *error);

/* Connects to a listener of our own, and hangs up. False if it is no longer there. */
bool svl_endpoint_knock(const struct svl_endpoint *self);
