/* The raw mode of socketcand's TCP protocol, with the machine's bus under any name. */
#pragma once

#include "host/links/can_hub.h"
#include "host/links/endpoint.h"

bool svl_socketcand_link_open(struct svl_server_link *link, struct svl_endpoint endpoint,
                              struct svl_can_hub *hub, struct svl_error *error);
