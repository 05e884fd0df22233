#include "host/http/reception.h"

#include <stdio.h>
#include <string.h>

#include "host/http/guard.h"
#include "host/http/pages.h"
#include "host/http/wire.h"

enum {
    LEFT_TO_CIVETWEB = 0
};

/* A "+" stays one here, unlike in a form: tokens in base64 have them, and none has a space. */
static const char *find_page_token(const char *query, char *token, size_t capacity)
{
    const size_t start = strlen("token=");
    const bool found = query != NULL && strncmp(query, "token=", start) == 0 &&
                       mg_url_decode(query + start, (int)strcspn(query + start, "&"), token,
                                     (int)capacity, false) >= 0;
    return found ? token : NULL;
}

static struct svl_credentials read_credentials(const struct mg_connection *connection)
{
    return (struct svl_credentials){
        .host = mg_get_header(connection, "Host"),
        .origin = mg_get_header(connection, "Origin"),
        .authorization = mg_get_header(connection, "Authorization"),
        .cookie = mg_get_header(connection, "Cookie"),
    };
}

/* False, with a refusal in the exchange, if nothing was sent. */
static bool serve_page(const struct svl_reception *self, const struct svl_page *page,
                       struct mg_connection *connection, struct svl_exchange *exchange)
{
    char offered[SVL_LONGEST_BROWSER_TOKEN + 1];
    struct svl_credentials credentials = read_credentials(connection);
    credentials.page_token = find_page_token(exchange->query, offered, sizeof offered);
    if (!svl_guard_admit(self->token, credentials, exchange)) {
        return false;
    }
    const bool with_body = strcmp(exchange->method, "GET") == 0;
    if (!with_body && strcmp(exchange->method, "HEAD") != 0) {
        (void)snprintf(exchange->allowed_methods, sizeof exchange->allowed_methods, "GET, HEAD");
        return svl_exchange_refuse(exchange, SVL_HTTP_METHOD_NOT_ALLOWED, "%s takes GET, not %s",
                                   exchange->path, exchange->method);
    }
    const bool sets_cookie = self->token != NULL && credentials.page_token != NULL;
    svl_page_send(page, connection, with_body,
                  sets_cookie ? svl_guard_cookie(self->token, credentials.host).text : "");
    return true;
}

/* Executes the request, unless it has been refused already, and answers. */
static int finish(struct svl_reception *self, struct mg_connection *connection,
                  struct svl_exchange *exchange)
{
    const bool admitted = exchange->status == 0 && svl_wire_read_body(connection, exchange);
    atomic_fetch_add(&self->unanswered, 1);
    if (admitted && !svl_mailbox_post(&self->mailbox, exchange)) {
        (void)svl_exchange_refuse(exchange, SVL_HTTP_UNAVAILABLE, "the server is stopping");
    }
    svl_wire_answer(connection, exchange);
    atomic_fetch_sub(&self->unanswered, 1);
    svl_exchange_free(exchange);
    return (int)exchange->status;
}

int svl_reception_take(struct mg_connection *connection)
{
    const struct mg_request_info *request = mg_get_request_info(connection);
    struct svl_reception *self = request->user_data;
    struct svl_exchange exchange = {
        .method = request->request_method,
        .path = request->local_uri != NULL ? request->local_uri : "",
        .query = request->query_string,
    };
    const struct svl_page *page = svl_page_find(exchange.path);
    if (page != NULL) {
        if (serve_page(self, page, connection, &exchange)) {
            return SVL_HTTP_OK;
        }
    } else if (svl_guard_admit(self->token, read_credentials(connection), &exchange) &&
               strcmp(exchange.path, SVL_LIVE_PATH) == 0 &&
               svl_live_admit(&self->live, connection, &exchange)) {
        return LEFT_TO_CIVETWEB;
    }
    return finish(self, connection, &exchange);
}

int svl_reception_refuse_unread(struct mg_connection *connection, int status, const char *cause)
{
    struct svl_exchange exchange = {.method = "", .body = cJSON_CreateObject()};
    (void)svl_exchange_refuse(&exchange, (enum svl_http_status)status,
                              "the request cannot be read (%.200s); its line and headers must be "
                              "whole, valid, and at most " SVL_MOST_HEAD_BYTES_TEXT " bytes",
                              cause);
    svl_wire_answer(connection, &exchange);
    svl_exchange_free(&exchange);
    return 0;
}
