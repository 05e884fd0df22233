/* One thing that happened on a bus, as raw as it came. host/traffic/decode.h puts it into words. */
#pragma once

#include <string.h>

#include "firmware/base/events.h"

enum {
    SVL_NO_DRIVE = -1,      /* it is for all of them, or for one that is not there */
    SVL_RECORD_BYTES = 256, /* the rest is cut off */
};

/* Each comment tells what the address is. */
enum svl_record_kind {
    SVL_RECORD_MODBUS,     /* the station, function and first register */
    SVL_RECORD_CAN_FRAME,  /* the identifier, with the flags below */
    SVL_RECORD_CAN_SDO,    /* the node, and the request's first bytes */
    SVL_RECORD_CAN_BLOCK,  /* the identifier of a frame within a block transfer */
    SVL_RECORD_MAILBOX,    /* the first bytes of the SDO, if it is one */
    SVL_RECORD_REGISTER,   /* of a slave controller, with the flag below */
    SVL_RECORD_LOST_FRAME, /* its enum svl_frame_fate */
    SVL_RECORD_EVENT,      /* its code */
};

static const uint64_t SVL_RECORD_REMOTE = UINT64_C(1) << 32;
static const uint64_t SVL_RECORD_EXTENDED = UINT64_C(1) << 33;
static const uint64_t SVL_RECORD_TOGGLED = UINT64_C(1) << 34; /* an answer to node guarding */
static const uint64_t SVL_RECORD_WRITES = UINT64_C(1) << 35;

/* When a record that keeps coming back is only counted. */
enum svl_fold {
    SVL_FOLD_NEVER,
    SVL_FOLD_IF_SAME, /* as long as its request is the same as before */
    SVL_FOLD_POLL,    /* whatever its answers are */
    SVL_FOLD_CYCLIC,  /* likewise, and from its second time on */
};

struct svl_payload {
    uint16_t size;
    uint8_t bytes[SVL_RECORD_BYTES];
};

struct svl_bus_record {
    int64_t time_ns;
    enum svl_record_kind kind;
    enum svl_fold fold;
    int32_t drive;
    uint64_t address;
    uint16_t working_counter;
    uint32_t controlwords; /* of an RPDO: a change is never folded */
    bool has_event;        /* in which the drive explains itself */
    struct svl_event event;
    struct svl_payload request; /* or the only frame, whoever sent it */
    struct svl_payload reply;
};

static inline void svl_payload_set(struct svl_payload *self, const void *bytes, size_t size)
{
    self->size = (uint16_t)(size < SVL_RECORD_BYTES ? size : SVL_RECORD_BYTES);
    memcpy(self->bytes, bytes, self->size);
}
