/* SDO block transfer, both ways. Each call takes the eight bytes of a request. */
#pragma once

#include "firmware/bus/canopen/sdo_transfer.h"

enum svl_abort svl_sdo_block_download(struct svl_sdo_channel *self, struct svl_can_node *node,
                                      const uint8_t *request);

/* In SVL_SDO_TAKES_BLOCKS, where a frame has no command. */
enum svl_abort svl_sdo_block_segment(struct svl_sdo_channel *self, struct svl_can_node *node,
                                     const uint8_t *request);

enum svl_abort svl_sdo_block_upload(struct svl_sdo_channel *self, struct svl_can_node *node,
                                    const uint8_t *request);

/* In SVL_SDO_SENDS_BLOCKS: as many segments as the outbox has room for. */
void svl_sdo_block_send(struct svl_sdo_channel *self, struct svl_can_node *node);
