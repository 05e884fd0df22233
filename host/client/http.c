/* A client on the HTTP interface of `servoloom serve`. */
#include "host/client/links.h"

#include <civetweb.h>
#include <cjson/cJSON.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/client/address.h"
#include "host/setup/keys.h"

enum {
    USUAL_PORT = 80,
    STATUS_OK = 200,
    FIRST_SERVER_ERROR = 500,
    LARGEST_ANSWER_BYTES = 16 << 20,
};

struct http_client {
    const struct svl_model *model;
    struct svl_client_route route;
    struct svl_client_address address;
    cJSON *gathered; /* every value, until the next write */
};

struct segment {
    char text[3 * sizeof(struct svl_key_text)];
};

/* "/params/KEY", with what a path cannot hold in escapes. */
static struct segment escaped(const char *before, const char *name)
{
    struct segment segment;
    char *end = stpcpy(segment.text, before);
    for (; *name != '\0' && end + sizeof "%00" <= segment.text + sizeof segment.text; name++) {
        const unsigned char character = (unsigned char)*name;
        end += snprintf(end, sizeof "%00", isalnum(character) ? "%c" : "%%%02X", character);
    }
    return segment;
}

static cJSON *read_json(struct mg_connection *connection)
{
    const long long size = mg_get_response_info(connection)->content_length;
    char *text = size > 0 && size <= LARGEST_ANSWER_BYTES ? malloc((size_t)size) : NULL;
    const bool is_whole = text != NULL && mg_read(connection, text, (size_t)size) == size;
    cJSON *answer = is_whole ? cJSON_ParseWithLength(text, (size_t)size) : NULL;
    free(text);
    return answer;
}

static void send_request(const struct http_client *self, struct mg_connection *connection,
                         const char *below_drive, const char *body)
{
    const struct svl_client_route *route = &self->route;
    const char *token = route->token;
    mg_printf(connection,
              "%s %s%s HTTP/1.1\r\nHost: %.*s\r\n%s%s%s"
              "Content-Length: %zu\r\nConnection: close\r\n\r\n%s",
              body[0] != '\0' ? "PUT" : "GET", escaped("/api/drives/", route->drive).text,
              below_drive, (int)strcspn(route->target, "/"), route->target,
              token != NULL ? "Authorization: Bearer " : "", token != NULL ? token : "",
              token != NULL ? "\r\n" : "", strlen(body), body);
}

/* With a body it is a PUT. The caller deletes the answer, whatever the result. */
static enum svl_client_result ask(const struct http_client *self, const char *below_drive,
                                  const char *body, cJSON **answer, struct svl_error *error)
{

    char trouble[256] = "";
    int status = 0;
    *answer = NULL;
    struct mg_connection *connection =
        mg_connect_client(self->address.host, self->address.port, 0, trouble, sizeof trouble);
    if (connection != NULL) {
        send_request(self, connection, below_drive, body);
        if (mg_get_response(connection, trouble, sizeof trouble, self->route.timeout_ms) >= 0 &&
            trouble[0] == '\0') {
            status = mg_get_response_info(connection)->status_code;
            *answer = read_json(connection);
        }
        mg_close_connection(connection);
    }
    const char *refusal = cJSON_GetStringValue(cJSON_GetObjectItem(*answer, "error"));
    if (status == STATUS_OK && cJSON_IsObject(*answer)) {
        return SVL_CLIENT_DONE;
    }
    if (refusal != NULL && status < FIRST_SERVER_ERROR) {
        return svl_client_refused(error, "%s", refusal);
    }
    return svl_client_silence(error, "no answer from http://%s: %s", self->route.target,
                              refusal != NULL      ? refusal
                              : trouble[0] != '\0' ? trouble
                                                   : "what came is not the JSON of servoloom");
}

static struct segment path_of(const struct http_client *self, struct svl_entry entry)
{
    return escaped("/params/", svl_key_name(self->model, entry).text);
}

static enum svl_client_result take_value(const cJSON *given, const struct svl_parameter *row,
                                         struct svl_client_value *value, struct svl_error *error)
{
    if (row->type == SVL_TYPE_STR && cJSON_IsString(given)) {
        (void)snprintf(value->text, sizeof value->text, "%s", given->valuestring);
        return SVL_CLIENT_DONE;
    }
    if (!cJSON_IsNumber(given)) {
        return svl_client_refused(error, "the answer for %s holds no number", row->key);
    }
    return svl_key_from_number(row, given->valuedouble, &value->raw, error) ? SVL_CLIENT_DONE
                                                                            : SVL_CLIENT_REFUSED;
}

static enum svl_client_result read_value(void *link, struct svl_entry entry,
                                         struct svl_client_value *value, struct svl_error *error)
{
    const struct http_client *self = link;
    const cJSON *known = cJSON_GetObjectItemCaseSensitive(
        cJSON_GetObjectItem(self->gathered, "values"), svl_key_name(self->model, entry).text);
    if (known != NULL) {
        return take_value(known, entry.row, value, error);
    }
    cJSON *answer = NULL;
    enum svl_client_result result = ask(self, path_of(self, entry).text, "", &answer, error);
    if (result == SVL_CLIENT_DONE) {
        result = take_value(cJSON_GetObjectItem(answer, "value"), entry.row, value, error);
    }
    cJSON_Delete(answer);
    return result;
}

static enum svl_client_result write_value(void *link, struct svl_entry entry, int64_t raw,
                                          struct svl_error *error)
{
    struct http_client *self = link;
    cJSON_Delete(self->gathered);
    self->gathered = NULL;
    char body[2 * sizeof(struct svl_key_text)];
    (void)snprintf(body, sizeof body, "{\"value\": %s}", svl_key_format(entry.row, raw).text);
    cJSON *answer = NULL;
    const enum svl_client_result result =
        ask(self, path_of(self, entry).text, body, &answer, error);
    cJSON_Delete(answer);
    return result;
}

/* If this fails, each read asks for itself. */
static void gather(void *link)
{
    struct http_client *self = link;
    struct svl_error ignored;
    cJSON_Delete(self->gathered);
    (void)ask(self, "/params", "", &self->gathered, &ignored);
}

static void close_link(void *link)
{
    struct http_client *self = link;
    cJSON_Delete(self->gathered);
    mg_exit_library();
    free(self);
}

static enum svl_client_result meet_drive(struct http_client *self, struct svl_error *error)
{
    cJSON *drive = NULL;
    enum svl_client_result result = ask(self, "", "", &drive, error);
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItem(drive, "model"));
    if (result == SVL_CLIENT_DONE && !self->route.ignores_identity &&
        (name == NULL || strcmp(name, self->model->name) != 0)) {
        result = svl_client_refused(error, "drive %s has the model %.100s, not %s; check --model",
                                    self->route.drive, name != NULL ? name : "drive of no model",
                                    self->model->name);
    }
    if (cJSON_HasObjectItem(drive, "canopen") && self->model->on_canopen != NULL) {
        self->model = self->model->on_canopen;
    }
    cJSON_Delete(drive);
    return result;
}

enum svl_client_result svl_client_open_http(struct svl_client *client,
                                            const struct svl_client_route *route,
                                            struct svl_error *error)
{
    static const struct svl_client_calls CALLS = {read_value, write_value, gather, close_link, 0};
    struct svl_client_address address;
    if (!svl_client_address_parse(&address, route->target, USUAL_PORT, error)) {
        return SVL_CLIENT_REFUSED;
    }
    if (route->token != NULL && strpbrk(route->token, "\r\n") != NULL) {
        return svl_client_refused(error, "a token is one line");
    }
    struct http_client *self = malloc(sizeof *self);
    if (self == NULL) {
        return svl_client_refused(error, "out of memory");
    }
    *self = (struct http_client){client->model, *route, address, NULL};
    mg_init_library(0);
    client->calls = &CALLS;
    client->link = self;
    const enum svl_client_result result = meet_drive(self, error);
    client->model = self->model;
    return result;
}
