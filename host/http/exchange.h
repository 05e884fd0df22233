/* One HTTP request and its answer, as plain data that passes from thread to thread. */
#pragma once

#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/serve/clock.h"

enum svl_http_status {
    SVL_HTTP_OK = 200,
    SVL_HTTP_BAD_REQUEST = 400,
    SVL_HTTP_UNAUTHORIZED = 401,
    SVL_HTTP_FORBIDDEN = 403,
    SVL_HTTP_NOT_FOUND = 404,
    SVL_HTTP_METHOD_NOT_ALLOWED = 405,
    SVL_HTTP_CONFLICT = 409,
    SVL_HTTP_CONTENT_TOO_LARGE = 413,
    SVL_HTTP_UNAVAILABLE = 503,
};

/* An answer so long that the web server's thread is to write it, and not the machine's. */
struct svl_document {
    const char *media_type;
    void (*write)(const void *content, FILE *file);
    void *content; /* for free(); NULL: there is none */
};

struct svl_exchange {
    const char *method;
    const char *path;  /* with its escapes undone */
    const char *query; /* what follows the "?", as it came; or NULL */
    cJSON *body;       /* an object; an empty one if the request had no body */

    enum svl_http_status status;  /* 0 until the request is executed */
    cJSON *answer;                /* for SVL_HTTP_OK */
    struct svl_document document; /* or this in its place */
    struct svl_error error;       /* for any other status */
    char allowed_methods[32];     /* for SVL_HTTP_METHOD_NOT_ALLOWED */
    struct svl_moment due;        /* the answer is held back until then */

    struct svl_exchange *next; /* in the mailbox */
    bool released;
};

/* For `return svl_exchange_fail(...)`, once `error` is set. */
static inline bool svl_exchange_fail(struct svl_exchange *self, enum svl_http_status status)
{
    self->status = status;
    return false;
}

#define svl_exchange_refuse(self, status, ...)                                                     \
    (svl_error_set(&(self)->error, (struct svl_place){0}, __VA_ARGS__),                            \
     svl_exchange_fail(self, status))

static inline bool svl_exchange_lacks_memory(struct svl_exchange *self)
{
    return svl_exchange_refuse(self, SVL_HTTP_UNAVAILABLE, "out of memory");
}

/* Frees the body, and the answer of either kind. */
static inline void svl_exchange_free(struct svl_exchange *self)
{
    cJSON_Delete(self->body);
    cJSON_Delete(self->answer);
    free(self->document.content);
}
