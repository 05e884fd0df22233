/* Cyclic synchronous position mode, and interpolated position mode, which differs only a little. */
#pragma once

#include "firmware/cia402/mode.h"
#include "firmware/motion/interpolator.h"

struct svl_cyclic_position {
    struct svl_interpolator interpolator;
    int64_t target_units;
    int32_t buffered_units;
    int32_t due_units;
    float excess_counts; /* of the targets, over what the top speed would have covered */
    int32_t jumps;       /* cycles in a row with such an excess */
    bool following;
};

struct svl_mode_report svl_cyclic_position_step(struct svl_cyclic_position *self,
                                                const struct svl_mode_context *context);

struct svl_mode_report svl_interpolated_position_step(struct svl_cyclic_position *self,
                                                      const struct svl_mode_context *context);
