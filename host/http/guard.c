#include "host/http/guard.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "host/links/endpoint.h"

/* What follows the prefix, which may be in any letter case; or NULL. */
static const char *after(const char *text, const char *prefix)
{
    const size_t length = strlen(prefix);
    return text != NULL && strncasecmp(text, prefix, length) == 0 ? text + length : NULL;
}

/* Takes the same time wherever the first difference lies. */
static bool is_token(const char *token, const char *offered)
{
    const size_t length = strlen(token);
    if (strlen(offered) != length) {
        return false;
    }
    unsigned difference = 0;
    for (size_t i = 0; i < length; i++) {
        difference |= (unsigned char)token[i] ^ (unsigned char)offered[i];
    }
    return difference == 0;
}

/* Any port will do, since a tunnel may change it. */
static bool is_loopback(const char *host)
{
    const size_t length = host[0] == '[' ? strcspn(host, "]") + 1 : strcspn(host, ":");
    char name[sizeof(struct svl_endpoint_text)];
    struct svl_endpoint endpoint;
    return snprintf(name, sizeof name, "%.*s", (int)length, host) < (int)sizeof name &&
           svl_endpoint_parse(&endpoint, name) && svl_endpoint_is_loopback(&endpoint);
}

static bool is_own_origin(const char *origin, const char *host)
{
    const char *plain = after(origin, "http://");
    const char *authority = plain != NULL ? plain : after(origin, "https://");
    return authority != NULL && host != NULL && strcasecmp(authority, host) == 0;
}

bool svl_guard_admit(const char *token, struct svl_credentials credentials,
                     struct svl_exchange *exchange)
{
    if (credentials.origin != NULL && !is_own_origin(credentials.origin, credentials.host)) {
        return svl_exchange_refuse(
            exchange, SVL_HTTP_FORBIDDEN,
            "the Origin header names another site, whose pages may not use this server");
    }
    if (token != NULL) {
        const char *offered = after(credentials.authorization, "Bearer ");
        return (offered != NULL && is_token(token, offered + strspn(offered, " "))) ||
               svl_exchange_refuse(
                   exchange, SVL_HTTP_UNAUTHORIZED,
                   "the token is missing or wrong; send \"Authorization: Bearer TOKEN\"");
    }
    return credentials.host == NULL || is_loopback(credentials.host) ||
           svl_exchange_refuse(exchange, SVL_HTTP_FORBIDDEN,
                               "the Host header must be localhost or a loopback address, unless "
                               "the server has a --token");
}
