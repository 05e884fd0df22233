/* Runs the table of position segments. One step a millisecond. */
#pragma once

#include "firmware/base/settings.h"
#include "firmware/motion/gear.h"
#include "firmware/motion/order.h"

enum svl_segments_state {
    SVL_SEGMENTS_IDLE,
    SVL_SEGMENTS_MOVING,
    SVL_SEGMENTS_WAITING,
    SVL_SEGMENTS_FINISHED, /* until the run input goes off */
};

struct svl_segments {
    enum svl_segments_state state;
    struct svl_order order;
    int32_t current;
    int32_t next;
    int32_t gear_remainder;
    uint32_t waited_ms;
    bool was_run;
    bool cut_short; /* by the run input, so that the order still has the rest of the segment */
    bool called;    /* where each segment needs a call: one that waits for the move under way */
};

struct svl_segments_inputs {
    bool run;
    int32_t selected;
    bool arrived; /* the command is on the last order's target */
    int64_t command_counts;
    int64_t origin_counts;
    struct svl_gear gear;
};

struct svl_order svl_segments_step(struct svl_segments *self,
                                   const struct svl_segment_settings *settings,
                                   const struct svl_segments_inputs *inputs);

/*
 * Something else has taken the axis, and the rest of the segment is dropped. The table goes on
 * as soon as it has the axis again, or with `latch` only once the run input has been off.
 */
void svl_segments_interrupt(struct svl_segments *self, bool run, bool latch);
