/*
 * A link is one way into the machine: a serial line, a socket, the web server. The server's loop
 * knows it only through these calls, which all come from the thread that owns the machine.
 * None of them may block.
 */
#pragma once

#include <poll.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SVL_WATCH_DESCRIPTORS = 384 /* two for each relayed call, and every link's own */
};

/* What one turn of the loop waits for. */
struct svl_watch {
    struct pollfd descriptors[SVL_WATCH_DESCRIPTORS];
    size_t count;
    int64_t deadline_ns;
};

struct svl_server_link {
    void *context;
    /* Names what the link waits for. */
    void (*watch)(void *context, struct svl_watch *watch);
    /* Called after every wait, whatever ended it, with the machine brought up to date. */
    void (*serve)(void *context, const struct svl_watch *watch);
    /* Frees the context too. */
    void (*close)(void *context);
};

void svl_watch_clear(struct svl_watch *self);

/* A negative descriptor is passed over. */
void svl_watch_add(struct svl_watch *self, int descriptor, int events);

/* The wait ends at this time of svl_monotonic_ns(), at the latest. */
void svl_watch_until(struct svl_watch *self, int64_t deadline_ns);

void svl_watch_wait(struct svl_watch *self);

/* What the wait found on a descriptor, as poll's revents. */
int svl_watch_events(const struct svl_watch *self, int descriptor);
