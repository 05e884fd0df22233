/*
 * The way of a request through one of civetweb's threads: past the guard, and then to a page of the
 * studio, to the live stream, or through the mailbox to its route. Nothing here touches the
 * machine.
 */
#pragma once

#include "host/http/live.h"

/* The limit on a request's line and headers, as civetweb's options spell it. */
#define SVL_MOST_HEAD_BYTES_TEXT "16384"

struct svl_reception {
    const char *token; /* or NULL */
    struct svl_mailbox mailbox;
    struct svl_live live;
    atomic_int unanswered; /* requests that have been read whole */
};

/* civetweb's `begin_request`. The reception must be its user data. */
int svl_reception_take(struct mg_connection *connection);

/* civetweb's `http_error`: what it turns away by itself, it would answer in plain text. */
int svl_reception_refuse_unread(struct mg_connection *connection, int status, const char *cause);
