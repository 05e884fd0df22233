/* Joins the machine's bus to a CAN interface of the kernel, virtual or real. */
#pragma once

#include "host/links/can_hub.h"

/* The name must outlive the link. */
bool svl_socketcan_link_open(struct svl_server_link *link, const char *interface,
                             struct svl_can_hub *hub, struct svl_error *error);

/* Takes over a socket that does not block, and whose messages are each a `struct can_frame`. */
bool svl_socketcan_link_adopt(struct svl_server_link *link, int socket, const char *interface,
                              struct svl_can_hub *hub, struct svl_error *error);

/* A raw socket on the interface, which does not block. */
bool svl_socketcan_join(const char *interface, int *joined, struct svl_error *error);
