/*
 * Who may use the HTTP interface. Any web page can make its visitor's browser send requests to
 * 127.0.0.1, so the address alone protects nothing. A request must therefore carry the token, or
 * else name a loopback host, which a rebound DNS name does not; and a browser's request must come
 * from this server's own origin.
 */
#pragma once

#include "host/http/exchange.h"

/* Header values; NULL for one that is absent. */
struct svl_credentials {
    const char *host;
    const char *origin;
    const char *authorization;
};

/* The token is NULL if none is needed. A refusal is written into the exchange. */
bool svl_guard_admit(const char *token, struct svl_credentials credentials,
                     struct svl_exchange *exchange);
