/* The SDO server's channel on CAN: it answers each request, or aborts the transfer. */
#pragma once

#include "firmware/bus/canopen/sdo_transfer.h"

enum {
    SVL_SDO_TIMEOUT_MS = 1000
};

void svl_sdo_channel_receive(struct svl_sdo_channel *self, struct svl_can_node *node,
                             const struct svl_can_frame *frame);

void svl_sdo_channel_poll(struct svl_sdo_channel *self, struct svl_can_node *node);
