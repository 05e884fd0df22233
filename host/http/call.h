/* What a route's handler is given, and the steps that handlers of every kind take. */
#pragma once

#include "host/http/exchange.h"

struct svl_instruments;

struct svl_call {
    struct svl_exchange *exchange;
    struct svl_clock *clock;
    size_t drive;          /* the N of the path */
    struct svl_node *node; /* that drive */
    const char *name;      /* the KEY or NAME of the path */
};

/* The drive's scope, traces and tuning jobs. */
struct svl_instruments *svl_http_instruments(const struct svl_call *call);

/* The body's "axis", or 0 if it has none. */
bool svl_http_read_axis(const struct svl_call *call, unsigned *axis);

/* An order that was carried out is its own answer. */
bool svl_http_confirm(const struct svl_call *call);

/* Asks the body's axis for the action, and confirms that. */
bool svl_http_request_action(const struct svl_call *call, enum svl_action action);
