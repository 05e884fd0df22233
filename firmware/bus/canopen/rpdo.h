/* One receive PDO. A zeroed one with its number and place is ready. */
#pragma once

#include "firmware/bus/canopen/mapping.h"

struct svl_rpdo {
    uint16_t number; /* from 0 */
    uint16_t place;  /* of its settings */
    struct svl_can_mapping mapping;
    struct svl_can_frame waiting; /* for the next SYNC; its size is 0 if none does */
    struct svl_can_watch watch;
    bool was_short;
};

/* Whether the frame has its identifier, even if the PDO is switched off. */
bool svl_rpdo_matches(const struct svl_rpdo *self, const struct svl_can_node *node,
                      const struct svl_can_frame *frame);

/* `is_late`: the synchronous window has closed. */
void svl_rpdo_receive(struct svl_rpdo *self, struct svl_can_node *node,
                      const struct svl_can_frame *frame, bool is_late);

void svl_rpdo_sync(struct svl_rpdo *self, struct svl_can_node *node);

/* Returns the errors that stand. */
unsigned svl_rpdo_poll(struct svl_rpdo *self, const struct svl_can_node *node);
