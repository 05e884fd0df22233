/*
 * The HTTP link. civetweb's threads do all the waiting on clients; the machine's thread only
 * executes requests that have arrived whole, so no client can hold up a bus.
 */
#pragma once

#include "host/links/endpoint.h"
#include "host/serve/clock.h"

/* The token, if there is one, must outlive the link. */
bool svl_http_link_open(struct svl_server_link *link, struct svl_endpoint endpoint,
                        const char *token, struct svl_clock *clock, struct svl_error *error);
