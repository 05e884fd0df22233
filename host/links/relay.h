/* Keeps TCP ports open outside a private network, and carries their connections to those inside. */
#pragma once

#include "host/base/log.h"
#include "host/links/endpoint.h"
#include "host/links/link.h"

bool svl_relay_link_open(struct svl_server_link *link, struct svl_error *error);

/*
 * Listens at the endpoint; so call it before entering the private network. The endpoint becomes
 * the one to listen at inside: the same port, on the loopback.
 */
bool svl_relay_add_port(const struct svl_server_link *link, struct svl_endpoint *endpoint,
                        struct svl_log *log, struct svl_error *error);
