/* A line of drives in a `serve` of its own, at the far end of a veth pair. */
#pragma once

#include <stdio.h>

#include "host/bench/cable.h"
#include "host/serve/child.h"

/* The options of that `serve`. NULL leaves one at its default. */
struct svl_service {
    size_t drive_count;
    bool lockstep;
    bool busy_poll;
    const char *threads;
    const char *allowance_ms;
};

struct svl_served_line {
    struct svl_child server;
    FILE *log; /* the server's */
    struct svl_ethernet ethernet;
    struct svl_cable cable;
    int64_t lockstep_ns;
};

/*
 * Moves this process into a private network for good. The line must not be moved afterwards. Close
 * it after a failure too.
 */
bool svl_served_line_open(struct svl_served_line *self, const struct svl_service *service,
                          struct svl_error *error);

/* Passes the server's log on: all of it after a failure, and else what is not about one drive. */
void svl_served_line_close(struct svl_served_line *self, bool has_failed);
