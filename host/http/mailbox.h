/* Hands exchanges from the web server's threads to the thread that owns the machine, and back. */
#pragma once

#include <pthread.h>

#include "host/http/exchange.h"

struct svl_mailbox {
    pthread_mutex_t lock;
    pthread_cond_t released;
    int bell; /* an eventfd, readable when something was posted */
    struct svl_exchange *first;
    bool closed;
};

bool svl_mailbox_init(struct svl_mailbox *self, struct svl_error *error);

/* Waits until the owner releases the exchange. False if the mailbox closed first. */
bool svl_mailbox_post(struct svl_mailbox *self, struct svl_exchange *exchange);

/* Shows the owner each exchange, oldest first, and releases those for which it returns true. */
void svl_mailbox_visit(struct svl_mailbox *self,
                       bool (*attend)(void *context, struct svl_exchange *exchange), void *context);

/* Turns away whoever waits, and whoever comes later. */
void svl_mailbox_close(struct svl_mailbox *self);

void svl_mailbox_destroy(struct svl_mailbox *self);
