/*
 * One transmit PDO. Its event is any change of its data, and its start in Operational.
 * A zeroed one with its number and place is ready.
 */
#pragma once

#include "firmware/bus/canopen/mapping.h"

struct svl_tpdo {
    uint16_t number; /* from 0 */
    uint16_t place;  /* of its settings */
    struct svl_can_mapping mapping;
    struct svl_can_frame last; /* sent, or sampled for a request; its size is 0 if none was */
    int64_t timer_began_us;
    int64_t inhibited_until_us;
    bool timer_ran_out;
    bool counts_syncs;
    uint8_t syncs;
};

/* Whether the frame is a remote request for it. */
bool svl_tpdo_matches(const struct svl_tpdo *self, const struct svl_can_node *node,
                      const struct svl_can_frame *frame);

void svl_tpdo_request(struct svl_tpdo *self, struct svl_can_node *node);

/* The counter is 0 if SYNC carries none. */
void svl_tpdo_sync(struct svl_tpdo *self, struct svl_can_node *node, uint8_t counter);

void svl_tpdo_poll(struct svl_tpdo *self, struct svl_can_node *node);
