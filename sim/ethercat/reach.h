/*
 * Which stretch of a long line a frame of process data concerns. Such a frame maps only a few dozen
 * drives and leaves the others as they are, so it need not be shown to them; without this, a cycle
 * would cost the square of the line's length.
 */
#pragma once

#include "sim/ethercat/frame.h"

struct svl_machine;

enum {
    SVL_REACH_BLOCKS = 128
};

/* Drives, by their number in the machine. */
struct svl_span {
    size_t first;
    size_t end;
};

/* All zero is one that knows nothing. */
struct svl_reach {
    bool is_known;
    bool is_plain; /* every drive is on the line, hands frames on, and adds no event to them */
    size_t drives_per_block;
    struct {
        uint64_t first_bit;
        uint64_t end_bit;
    } mapped[SVL_REACH_BLOCKS]; /* around all that the FMMUs of a block of drives map */
};

/* For whatever changes a cable. Frames that set up a chip are noticed anyway. */
static inline void svl_reach_forget(struct svl_reach *self)
{
    self->is_known = false;
}

/* Call for every frame. True if it will come back, and can change no chip outside the span. */
bool svl_reach_narrow(struct svl_reach *self, const struct svl_machine *machine,
                      const struct svl_frame *frame, struct svl_span *span);
