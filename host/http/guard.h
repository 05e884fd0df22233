/*
 * Who may use the HTTP interface. Any web page can make its visitor's browser send requests to
 * 127.0.0.1, so the address alone protects nothing. A request must therefore carry the token, or
 * else name a loopback host, which a rebound DNS name does not; and a browser's request must come
 * from this server's own origin. A browser cannot add a header to a page's address, so it brings
 * the token in that address once, and from then on in a cookie.
 */
#pragma once

#include "host/http/exchange.h"

/* Header values, and the `token` of a page's address; NULL for one that is absent. */
struct svl_credentials {
    const char *host;
    const char *origin;
    const char *authorization;
    const char *cookie;
    const char *page_token;
};

enum {
    SVL_LONGEST_BROWSER_TOKEN = 1024
};

struct svl_cookie {
    char text[3 * SVL_LONGEST_BROWSER_TOKEN + 128];
};

/* The Set-Cookie value that lets a browser back in at this Host. */
struct svl_cookie svl_guard_cookie(const char *token, const char *host);

/* The token is NULL if none is needed. A refusal is written into the exchange. */
bool svl_guard_admit(const char *token, struct svl_credentials credentials,
                     struct svl_exchange *exchange);
