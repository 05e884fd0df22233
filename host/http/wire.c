#include "host/http/wire.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/files/text.h"
#include "host/http/routes.h"

enum {
    DEEPEST_NESTING = 32
};

/* Closing on unread bytes resets the connection, and the client may then lose the refusal. */
static const size_t MOST_BYTES_SKIPPED = 16 << 20;

/* cJSON recurses for each level, further than the small stacks of civetweb's threads allow. */
static bool nests_too_deeply(const char *text)
{
    int depth = 0;
    bool in_string = false;
    for (const char *at = text; *at != '\0' && depth <= DEEPEST_NESTING; at++) {
        if (in_string && at[0] == '\\' && at[1] != '\0') {
            at++;
        } else if (*at == '"') {
            in_string = !in_string;
        } else if (!in_string) {
            depth += (*at == '[' || *at == '{') - (*at == ']' || *at == '}');
        }
    }
    return depth > DEEPEST_NESTING;
}

bool svl_wire_parse_body(struct svl_exchange *exchange, const char *text, size_t size)
{
    if (strspn(text, " \t\r\n") == size) {
        exchange->body = cJSON_CreateObject();
        return true;
    }
    if (nests_too_deeply(text)) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "the body's JSON nests more than %d deep", DEEPEST_NESTING);
    }
    /* cJSON would end a string at a NUL, and so read another name or value than was sent. */
    const bool has_nul = strlen(text) != size || strstr(text, "\\u0000") != NULL;
    const char *end = text + (has_nul ? strlen(text) : 0);
    exchange->body = has_nul ? NULL : cJSON_ParseWithOpts(text, &end, true);
    if (exchange->body == NULL) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                                   "the body is not valid JSON in UTF-8, near byte %td",
                                   end - text);
    }
    return cJSON_IsObject(exchange->body) ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "the body must be a JSON object, such as {\"value\": 600}");
}

static size_t limit_of(const struct svl_exchange *exchange)
{
    return svl_routes_take_files(exchange->path) ? SVL_HTTP_MAX_UPLOAD_BYTES
                                                 : SVL_HTTP_MAX_BODY_BYTES;
}

static bool refuse_size(struct svl_exchange *exchange)
{
    return svl_exchange_refuse(exchange, SVL_HTTP_CONTENT_TOO_LARGE,
                               "the body is larger than the limit of %zu bytes",
                               limit_of(exchange));
}

static bool expects_continue(const struct mg_connection *connection)
{
    const char *expectation = mg_get_header(connection, "Expect");
    return expectation != NULL && strcasecmp(expectation, "100-continue") == 0;
}

static bool receive(struct mg_connection *connection, struct svl_exchange *exchange, char *text)
{
    const size_t limit = limit_of(exchange);
    const long long announced = mg_get_request_info(connection)->content_length;
    const bool has_body = announced > 0 || mg_get_header(connection, "Transfer-Encoding") != NULL;
    if (announced > (long long)limit) {
        return refuse_size(exchange);
    }
    if (expects_continue(connection)) {
        mg_printf(connection, "HTTP/1.1 100 Continue\r\n\r\n");
    }
    size_t size = 0;
    int piece = 0;
    while (has_body && size <= limit &&
           (piece = mg_read(connection, text + size, limit + 1 - size)) > 0) {
        size += (size_t)piece;
    }
    if (size > limit) {
        return refuse_size(exchange);
    }
    if (piece < 0 || (long long)size < announced) {
        return svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "the body was cut short");
    }
    text[size] = '\0';
    return svl_wire_parse_body(exchange, text, size);
}

bool svl_wire_read_body(struct mg_connection *connection, struct svl_exchange *exchange)
{
    char *text = malloc(limit_of(exchange) + 1);
    const bool ok =
        text != NULL ? receive(connection, exchange, text) : svl_exchange_lacks_memory(exchange);
    free(text);
    return ok;
}

static void skip_unread_body(struct mg_connection *connection)
{
    char bytes[4096];
    int piece = 0;
    for (size_t skipped = 0;
         skipped < MOST_BYTES_SKIPPED && (piece = mg_read(connection, bytes, sizeof bytes)) > 0;) {
        skipped += (size_t)piece;
    }
}

/* A text may quote a request or a file, or be cut short, and JSON must be UTF-8 all the same. */
char *svl_wire_print(const cJSON *json)
{
    char *text = cJSON_PrintUnformatted(json);
    for (char *at = text; at != NULL && *at != '\0';) {
        const size_t length = svl_utf8_length(at);
        if (length == 0) {
            *at = '?';
        }
        at += length;
    }
    return text;
}

cJSON *svl_wire_error_json(struct svl_error error)
{
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, "error", error.message);
    return object;
}

static void send_text(struct mg_connection *connection, const struct svl_exchange *exchange,
                      const char *media_type, const char *text)
{
    const bool tells_methods = exchange->status == SVL_HTTP_METHOD_NOT_ALLOWED;
    const bool asks_for_token = exchange->status == SVL_HTTP_UNAUTHORIZED;
    const bool sends_body = strcmp(exchange->method, "HEAD") != 0;
    mg_printf(connection,
              "HTTP/1.1 %d %s\r\n"
              "Content-Type: %s\r\n"
              "Content-Length: %zu\r\n"
              "Cache-Control: no-store\r\n"
              "X-Content-Type-Options: nosniff\r\n"
              "Connection: close\r\n"
              "%s%s%s%s\r\n%s%s",
              (int)exchange->status, mg_get_response_code_text(connection, (int)exchange->status),
              media_type, strlen(text) + 1, asks_for_token ? "WWW-Authenticate: Bearer\r\n" : "",
              tells_methods ? "Allow: " : "", tells_methods ? exchange->allowed_methods : "",
              tells_methods ? "\r\n" : "", sends_body ? text : "", sends_body ? "\n" : "");
}

static void send_document(struct mg_connection *connection, const struct svl_exchange *exchange)
{
    char *text = NULL;
    size_t size = 0;
    FILE *file = open_memstream(&text, &size);
    if (file != NULL) {
        exchange->document.write(exchange->document.content, file);
        if (fclose(file) == 0) {
            send_text(connection, exchange, exchange->document.media_type, text);
        }
    }
    free(text);
}

void svl_wire_answer(struct mg_connection *connection, const struct svl_exchange *exchange)
{
    if (exchange->document.content != NULL) {
        send_document(connection, exchange);
        return;
    }
    cJSON *error = exchange->status == SVL_HTTP_OK ? NULL : svl_wire_error_json(exchange->error);
    char *json = svl_wire_print(exchange->status == SVL_HTTP_OK ? exchange->answer : error);
    if (json != NULL) {
        send_text(connection, exchange, "application/json", json);
    }
    cJSON_free(json);
    cJSON_Delete(error);
    if (exchange->body == NULL) {
        skip_unread_body(connection);
    }
}
