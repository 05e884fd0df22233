/*
 * A gateway from Modbus TCP to the drives' RTU line, as a plant would have one. Clients take turns,
 * one request each; a client that does not read its replies only loses its own turn.
 */
#pragma once

#include "host/links/endpoint.h"
#include "host/serve/clock.h"

bool svl_modbus_tcp_link_open(struct svl_server_link *link, struct svl_endpoint endpoint,
                              struct svl_clock *clock, struct svl_error *error);
