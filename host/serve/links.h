/* The links of one server: opened as its options say, and then watched and served together. */
#pragma once

#include "host/links/can_hub.h"
#include "host/serve/options.h"

enum {
    SVL_MOST_SERVER_LINKS = 8
};

struct svl_server_links {
    struct svl_clock *clock;
    struct svl_server_link list[SVL_MOST_SERVER_LINKS];
    size_t count;
    const struct svl_server_link *urgent; /* served ahead of the physics; may be NULL */
    size_t turn;
    struct svl_can_hub can_hub;
};

/* Whether the machine's models have the buses that the options ask for. */
bool svl_server_links_check(const struct svl_serve_options *options, struct svl_machine *machine,
                            struct svl_error *error);

/*
 * Into a zeroed struct, which must not be moved afterwards, and before any thread is started. Close
 * it after a failure too.
 */
bool svl_server_links_open(struct svl_server_links *self, const struct svl_serve_options *options,
                           struct svl_clock *clock, struct svl_error *error);

void svl_server_links_watch(const struct svl_server_links *self, struct svl_watch *watch);

/* After each wait: the first before the clock runs, and the second after it. */
void svl_server_links_serve_urgent(const struct svl_server_links *self, struct svl_watch *watch);
void svl_server_links_serve_others(struct svl_server_links *self, struct svl_watch *watch);

void svl_server_links_close(struct svl_server_links *self);
