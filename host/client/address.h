/* HOST:PORT, as a link's target gives it. An IPv6 address stands in brackets. */
#pragma once

#include "host/base/error.h"

struct svl_client_address {
    char host[256];
    int port;
};

/* The port may be left out. A slash at the end is passed over. */
bool svl_client_address_parse(struct svl_client_address *self, const char *text, int usual_port,
                              struct svl_error *error);
