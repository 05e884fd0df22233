#include "host/http/guard.h"

#include <civetweb.h>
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

struct cookie_name {
    char text[sizeof "servoloom_65535"];
};

/* A browser keeps one set of cookies for all ports of a host, so each server needs its own name. */
static struct cookie_name cookie_name(const char *host)
{
    const char *colon = host != NULL ? strrchr(host, ':') : NULL;
    const char *port = colon != NULL ? colon + 1 : "";
    struct cookie_name name;
    (void)snprintf(name.text, sizeof name.text, "servoloom_%.*s", (int)strspn(port, "0123456789"),
                   port);
    return name;
}

struct svl_cookie svl_guard_cookie(const char *token, const char *host)
{
    char escaped[3 * SVL_LONGEST_BROWSER_TOKEN + 1];
    size_t size = 0;
    for (size_t i = 0; token[i] != '\0' && i < SVL_LONGEST_BROWSER_TOKEN; i++) {
        size +=
            (size_t)snprintf(escaped + size, sizeof escaped - size, "%%%02X", (uint8_t)token[i]);
    }
    struct svl_cookie cookie;
    (void)snprintf(cookie.text, sizeof cookie.text, "%s=%.*s; Path=/; HttpOnly; SameSite=Strict",
                   cookie_name(host).text, (int)size, escaped);
    return cookie;
}

static bool has_cookie(const char *token, struct svl_credentials credentials)
{
    char escaped[3 * SVL_LONGEST_BROWSER_TOKEN + 1];
    char offered[SVL_LONGEST_BROWSER_TOKEN + 1];
    const int size = mg_get_cookie(credentials.cookie, cookie_name(credentials.host).text, escaped,
                                   sizeof escaped);
    return size > 0 && mg_url_decode(escaped, size, offered, sizeof offered, false) > 0 &&
           is_token(token, offered);
}

static bool has_token(const char *token, struct svl_credentials credentials)
{
    if (credentials.page_token != NULL) {
        return is_token(token, credentials.page_token);
    }
    const char *bearer = after(credentials.authorization, "Bearer ");
    return bearer != NULL ? is_token(token, bearer + strspn(bearer, " "))
                          : has_cookie(token, credentials);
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
        return has_token(token, credentials) ||
               svl_exchange_refuse(
                   exchange, SVL_HTTP_UNAUTHORIZED,
                   "the token is missing or wrong; send \"Authorization: Bearer TOKEN\", "
                   "or open the page as /?token=TOKEN");
    }
    return credentials.host == NULL || is_loopback(credentials.host) ||
           svl_exchange_refuse(exchange, SVL_HTTP_FORBIDDEN,
                               "the Host header must be localhost or a loopback address, unless "
                               "the server has a --token");
}
