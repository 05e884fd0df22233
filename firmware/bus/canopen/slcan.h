/*
 * CAN frames as lines of text: the adapter's side of the slcan protocol. Its owner cuts the input
 * into lines, sends the answers, and carries the frames. Zeroed, the channel is closed.
 */
#pragma once

#include "firmware/base/can.h"

enum {
    SVL_SLCAN_END = '\r',
    SVL_SLCAN_OVERRUN = 0x08, /* among the flags */
    SVL_SLCAN_LINE_BYTES = sizeof "T1FFFFFFF80011223344556677EA5F\r",
};

enum svl_slcan_channel {
    SVL_SLCAN_CLOSED,
    SVL_SLCAN_OPEN,
    SVL_SLCAN_LISTENING
};

/* Clients close and open just in case, so a refusal of that has no objection. */
enum svl_slcan_objection {
    SVL_SLCAN_NO_OBJECTION,
    SVL_SLCAN_BAD_FRAME,
    SVL_SLCAN_NOT_OPEN,
    SVL_SLCAN_NOT_CLOSED,
    SVL_SLCAN_NO_NUMBER,
    SVL_SLCAN_BAD_CHOICE,
    SVL_SLCAN_BAD_COMMAND,
};

struct svl_slcan {
    enum svl_slcan_channel channel;
    int32_t bit_rate; /* 0 until the client sets one */
    bool stamps;
    uint8_t flags; /* the owner sets them, and the client's reading clears them */
};

struct svl_slcan_line {
    char text[SVL_SLCAN_LINE_BYTES];
};

struct svl_slcan_outcome {
    struct svl_slcan_line answer;
    enum svl_slcan_objection objection;
    bool sends; /* the frame, once the answer is out */
    struct svl_can_frame frame;
};

/* One line from the client, without its end. */
struct svl_slcan_outcome svl_slcan_obey(struct svl_slcan *self, const char *line);

/* The line that tells the client of a frame on the bus. It is empty while the channel is closed. */
struct svl_slcan_line svl_slcan_tell(const struct svl_slcan *self,
                                     const struct svl_can_frame *frame, int64_t time_ms);
