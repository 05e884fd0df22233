/* An exchange read from a civetweb connection and written back, in the web server's threads. */
#pragma once

#include <civetweb.h>

#include "host/http/exchange.h"

enum {
    SVL_HTTP_MAX_BODY_BYTES = 64 * 1024,
    SVL_HTTP_MAX_UPLOAD_BYTES = 3 << 20, /* two of the largest backups, in base64 */
};

/* The body is JSON, whatever its Content-Type says. A refusal is written into the exchange. */
bool svl_wire_read_body(struct mg_connection *connection, struct svl_exchange *exchange);

/* Makes the text, which has a NUL after its `size` bytes, the exchange's body; or refuses. */
bool svl_wire_parse_body(struct svl_exchange *exchange, const char *text, size_t size);

/* Valid UTF-8, to be freed with cJSON_free(); NULL if memory is short. */
char *svl_wire_print(const cJSON *json);

/* {"error": text} */
cJSON *svl_wire_error_json(struct svl_error error);

void svl_wire_answer(struct mg_connection *connection, const struct svl_exchange *exchange);
