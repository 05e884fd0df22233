#include "host/http/query.h"

#include <civetweb.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum {
    MG_VALUE_TOO_LONG = -2,
    MOST_DIGITS = 18, /* so many always fit an int64_t */
};

/* With its escapes undone. Empty if the parameter is absent; refused if it does not fit. */
static bool read_text(struct svl_exchange *exchange, const char *name, char *text, size_t capacity)
{
    const char *query = exchange->query != NULL ? exchange->query : "";
    return mg_get_var(query, strlen(query), name, text, capacity) != MG_VALUE_TOO_LONG ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST, "\"%s\" is longer than %zu bytes",
                               name, capacity - 1);
}

bool svl_query_count(struct svl_exchange *exchange, const char *name, int64_t most, int64_t *value)
{
    char text[MOST_DIGITS + 1];
    if (!read_text(exchange, name, text, sizeof text)) {
        return false;
    }
    if (text[0] == '\0') {
        return true;
    }
    *value = strtoll(text, NULL, 10);
    return (text[strspn(text, "0123456789")] == '\0' && *value <= most) ||
           svl_exchange_refuse(exchange, SVL_HTTP_BAD_REQUEST,
                               "\"%s\" must be a whole number from 0 to %" PRId64, name, most);
}
