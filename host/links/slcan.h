/* A serial CAN adapter of the Lawicel kind, with the machine's bus behind it. */
#pragma once

#include "host/links/can_hub.h"

enum {
    SVL_SLCAN_BAUD = 115200 /* of the serial side, as most adapters have it */
};

/* The path must outlive the link. */
bool svl_slcan_link_open(struct svl_server_link *link, const char *path, struct svl_can_hub *hub,
                         struct svl_error *error);
