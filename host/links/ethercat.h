/* The EtherCAT link: a frame is answered at once from the chips' memory, and the drives follow. */
#pragma once

#include "host/serve/clock.h"

/* Fails if a drive has no slave controller. */
bool svl_ethercat_check(const struct svl_machine *machine, struct svl_error *error);

/* In a private network, `interface` is the master's end of the pair, and we take the other. */
bool svl_ethercat_link_open(struct svl_server_link *link, const char *interface, bool is_private,
                            struct svl_clock *clock, struct svl_error *error);
