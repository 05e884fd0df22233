/*
 * How long a server lives: until its command has ended, or else until a signal comes. A signal is
 * passed on to the command, which then has a few seconds to leave.
 */
#pragma once

#include "host/links/link.h"
#include "host/serve/child.h"

struct svl_lifetime {
    struct svl_child child;
    int signals; /* a descriptor, or -1 until they are caught */
    bool signalled;
    int64_t end_ns; /* by the host's clock */
};

void svl_lifetime_init(struct svl_lifetime *self);

/*
 * Until this call a signal ends the program at once, however long a file or a power-up takes, since
 * there is nothing to clear up. Threads inherit the mask, so this comes before any is started.
 */
bool svl_lifetime_catch_signals(struct svl_lifetime *self, struct svl_error *error);

/* Before the command starts: the number of a signal that has asked for the end, or 0. */
int svl_lifetime_take_early_signal(const struct svl_lifetime *self);

/* Before and after each wait. */
void svl_lifetime_watch(const struct svl_lifetime *self, struct svl_watch *watch);
void svl_lifetime_tend(struct svl_lifetime *self, const struct svl_watch *watch);

bool svl_lifetime_is_over(const struct svl_lifetime *self);

/* The signals stay blocked. */
void svl_lifetime_close(struct svl_lifetime *self);
