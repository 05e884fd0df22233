/*
 * The operating system as the links see it under the fuzzer: one client, on a socket or a serial
 * port that exists only in memory, and a clock that moves when it is told to.
 */
#pragma once

#include "host/links/link.h"
#include "tests/fuzz/fuzz.h"

struct cable {
    int64_t now_ns;
    bool is_knocking;
    bool is_connected;
    bool hangs_up; /* once all has been read */
    struct input unread;
    char received[4096]; /* the latest that the link sent, with a NUL behind it */
    size_t received_size;
};

extern struct cable cable;

/* In place of the wait. True if it found something to do. */
bool cable_poll(struct svl_watch *watch);

/* Whether these bytes are among those received. */
bool cable_has(const void *bytes, size_t size);
