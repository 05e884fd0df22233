/* socketcand's protocol with one client: the handshake, and then frames as texts, both ways. */
#pragma once

#include "host/links/can_hub.h"
#include "host/links/text_stream.h"

enum svl_socketcand_mode {
    SVL_SOCKETCAND_NO_BUS,
    SVL_SOCKETCAND_BUS_OPEN,
    SVL_SOCKETCAND_RAW,
};

struct svl_socketcand_session {
    int socket; /* -1: not in use */
    bool has_ended;
    enum svl_socketcand_mode mode;
    int64_t quiet_until_ns;
    struct svl_can_hub *hub;
    struct svl_can_client member;
    struct svl_text_stream stream;
};

/* Joins the hub for good, so it must not be moved. It then takes one client after another. */
void svl_socketcand_session_init(struct svl_socketcand_session *self, struct svl_can_hub *hub);

static inline bool svl_socketcand_session_is_in_use(const struct svl_socketcand_session *self)
{
    return self->socket >= 0;
}

/* Takes over a socket that does not block, and greets the client. */
void svl_socketcand_session_begin(struct svl_socketcand_session *self, int socket);

/* These three are for one that is in use. It ends by itself once its client has left. */
void svl_socketcand_session_watch(const struct svl_socketcand_session *self,
                                  struct svl_watch *watch);
void svl_socketcand_session_serve(struct svl_socketcand_session *self,
                                  const struct svl_watch *watch);
void svl_socketcand_session_end(struct svl_socketcand_session *self);
