/*
 * Where the CAN links meet the machine's bus. It passes their frames on at the pace of the clock,
 * tells each client what the others and the drives send, and records it all.
 */
#pragma once

#include "host/serve/clock.h"

struct svl_can_client {
    void *context;
    void (*hear)(void *context, const struct svl_can_passage *passage);
    int32_t bit_rate; /* 0: it has set none, and runs at the bus's */
    struct svl_can_client *next;
};

struct svl_can_hub {
    struct svl_clock *clock;
    struct svl_can_client *clients;
};

/* Fails, and names the models that would do, if no drive has CANopen. */
bool svl_can_hub_check(const struct svl_machine *machine, struct svl_error *error);

/* Opens the bus. The hub must not be moved, and must outlive its clients. */
void svl_can_hub_open(struct svl_can_hub *self, struct svl_server_link *link,
                      struct svl_clock *clock);

/* For as long as the hub is served. */
void svl_can_hub_join(struct svl_can_hub *self, struct svl_can_client *client);

/* Until it is, a link leaves its input unread. */
bool svl_can_hub_is_ready(const struct svl_can_hub *self);

/* Only when it is ready. */
void svl_can_hub_send(struct svl_can_hub *self, const struct svl_can_client *client,
                      const struct svl_can_frame *frame);
