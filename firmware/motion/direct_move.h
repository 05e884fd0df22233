/* A move whose target, speed and ramps are parameters that may change at any time. One step a ms.
 */
#pragma once

#include "firmware/motion/segments.h"

/* Zero the struct while something else has the axis. */
struct svl_direct_move {
    int64_t target_counts;
    int32_t gear_remainder;
    bool has_target;
};

/* `called`: the run input has just come on. At a speed of zero, the axis ramps down and holds. */
struct svl_order svl_direct_move_step(struct svl_direct_move *self,
                                      const struct svl_move_settings *settings,
                                      const struct svl_segments_inputs *inputs, bool called);
