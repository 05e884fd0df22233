/* What one WebSocket has asked to be told: GET paths, each with a period. It does no I/O. */
#pragma once

#include "host/http/exchange.h"

enum {
    SVL_MOST_SUBSCRIPTIONS = 32,
    SVL_SUBSCRIPTION_PATH_BYTES = 256,
};

struct svl_subscription {
    char path[SVL_SUBSCRIPTION_PATH_BYTES]; /* as in a URL, with its query */
    int64_t period_ns;
    int64_t due_ns;
    char *told; /* the last message sent, or NULL */
};

/* A zeroed one is empty. */
struct svl_subscriptions {
    struct svl_subscription list[SVL_MOST_SUBSCRIPTIONS];
    size_t count;
};

/*
 * Takes the exchange's body, {"subscribe": {PATH: PERIOD_MS, ...}}, in place of all earlier ones.
 * Every path is then due at once, and is news. A refusal changes nothing.
 */
bool svl_subscriptions_replace(struct svl_subscriptions *self, struct svl_exchange *exchange);

/* The one that is due first; NULL if there is none. */
struct svl_subscription *svl_subscriptions_next(struct svl_subscriptions *self);

/* Takes the message, from cJSON's allocator. False if it is the same as the one before. */
bool svl_subscription_note(struct svl_subscription *self, char *message, int64_t now_ns);

void svl_subscriptions_clear(struct svl_subscriptions *self);
