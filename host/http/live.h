/*
 * The live stream: a WebSocket on which a client subscribes to GET paths, and is sent each answer
 * that has changed.
 *
 * Each socket has a thread that asks the mailbox as any request does, and then writes. So the
 * machine's thread never meets a socket, and a slow client only makes its own thread ask less.
 */
#pragma once

#include <civetweb.h>
#include <stdatomic.h>

#include "host/http/mailbox.h"

#define SVL_LIVE_PATH "/api/live"

enum {
    SVL_MOST_LIVE_SOCKETS = 16 /* each keeps one of civetweb's threads */
};

struct svl_live {
    struct svl_mailbox *mailbox;
    atomic_int socket_count;
    atomic_bool stopping; /* every socket then says goodbye */
};

void svl_live_attach(struct mg_context *web_server);

/* Makes room for a socket, which civetweb is then to open. A refusal goes into the exchange. */
bool svl_live_admit(struct svl_live *self, struct mg_connection *connection,
                    struct svl_exchange *exchange);

/* For the end of every request: frees the socket, if it was one. */
void svl_live_release(const struct mg_connection *connection, int status);
