/* An SDO transfer on CAN, as its three protocols share it. A zeroed one, with a server, is idle. */
#pragma once

#include "firmware/bus/canopen/node.h"
#include "firmware/bus/sdo.h"

enum svl_sdo_phase {
    SVL_SDO_IDLE,
    SVL_SDO_DOWNLOADS,
    SVL_SDO_UPLOADS,
    SVL_SDO_TAKES_BLOCKS,
    SVL_SDO_AWAITS_CHECKSUM,
    SVL_SDO_AWAITS_START,
    SVL_SDO_SENDS_BLOCKS,
    SVL_SDO_AWAITS_END,
};

struct svl_sdo_channel {
    struct svl_sdo_server server;
    enum svl_sdo_phase phase;
    struct svl_sdo_address address;
    struct svl_can_watch watch;
    uint8_t bytes[SVL_SDO_MAX_BYTES];
    size_t size; /* of the object */
    size_t done; /* bytes that have come, or that the client has confirmed */
    bool toggle;

    bool has_checksum;
    uint8_t block_size;
    uint8_t sequence; /* the last segment of this block that came in order, or that was sent */
};

/* A reply with this first byte, and up to seven more. */
void svl_sdo_reply(struct svl_can_node *node, unsigned command, const uint8_t *bytes, size_t count);

/* A reply that names the object. */
void svl_sdo_reply_about(const struct svl_sdo_channel *self, struct svl_can_node *node,
                         unsigned command, uint32_t value);

/* Logs a breach of the protocol, and returns its code. */
enum svl_abort svl_sdo_breach(const struct svl_sdo_channel *self, const struct svl_can_node *node,
                              enum svl_abort code);

/* Each begins a transfer of the object that a request names, and finds its size. */
enum svl_abort svl_sdo_open_upload(struct svl_sdo_channel *self, const struct svl_can_node *node);
enum svl_abort svl_sdo_open_download(struct svl_sdo_channel *self, bool has_size, uint32_t size);

/* Refuses a protocol that the model lacks. */
enum svl_abort svl_sdo_lacks(const struct svl_sdo_channel *self, const struct svl_can_node *node,
                             bool is_block);
