/* Heartbeats both ways, node guarding and life guarding. A zeroed one has heard nobody yet. */
#pragma once

#include "firmware/bus/canopen/node.h"

struct svl_heartbeat_consumer {
    uint32_t entry; /* of 1016h; a new one starts the watch afresh */
    struct svl_can_watch watch;
};

struct svl_error_control {
    int64_t beat_us;
    enum svl_nmt_state told_state; /* by the last heartbeat */
    struct svl_heartbeat_consumer consumers[SVL_HEARTBEAT_CONSUMERS];
    struct svl_can_watch guard;
    bool toggle;
};

static inline uint8_t svl_consumer_node(uint32_t entry)
{
    return (uint8_t)(entry >> 16);
}

static inline uint16_t svl_consumer_ms(uint32_t entry)
{
    return (uint16_t)entry;
}

/* Starts afresh, and sends the boot-up message. */
void svl_error_control_boot(struct svl_error_control *self, struct svl_can_node *node);

bool svl_error_control_wants(const struct svl_can_node *node, const struct svl_can_frame *frame);

void svl_error_control_receive(struct svl_error_control *self, struct svl_can_node *node,
                               const struct svl_can_frame *frame);

/* Returns the errors that stand. */
unsigned svl_error_control_poll(struct svl_error_control *self, struct svl_can_node *node);
