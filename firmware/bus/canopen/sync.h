/* SYNC: its consumer, its producer, and the watch over its period. */
#pragma once

#include "firmware/bus/canopen/node.h"

struct svl_can_sync {
    bool has_come; /* in this stay in Operational */
    struct svl_can_watch watch;
    bool has_wrong_size;
    uint8_t counter; /* of the last one; 0 where 1019h asks for none */

    int64_t produced_us;
    uint8_t produced_counter;
};

static inline bool svl_can_is_sync(const struct svl_can_node *node,
                                   const struct svl_can_frame *frame)
{
    return frame->id == svl_cob_identifier(node->settings->sync_cob_id) && !frame->remote;
}

/* False for one that does not count. */
bool svl_can_sync_receive(struct svl_can_sync *self, const struct svl_can_node *node,
                          const struct svl_can_frame *frame);

/* If 1005h makes this node the producer and a SYNC is due, sends it, and gives it back. */
bool svl_can_sync_produce(struct svl_can_sync *self, struct svl_can_node *node,
                          struct svl_can_frame *frame);

/* Whether the window of 1007h has closed. */
bool svl_can_sync_is_late(const struct svl_can_sync *self, const struct svl_can_node *node);

/* Returns the errors that stand. */
unsigned svl_can_sync_poll(struct svl_can_sync *self, const struct svl_can_node *node);
