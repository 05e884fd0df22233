/* Profile position mode: set-points by handshake, one under way and one in waiting. */
#pragma once

#include "firmware/cia402/mode.h"

struct svl_profile_position {
    struct svl_order current;
    struct svl_order next;
    int64_t last_units; /* of the newest set-point, from which a relative one counts */
    bool has_last;
    bool moving;
    bool has_next;
    float end_rad_s; /* at which the current set-point may be passed, on the way to the next */
    bool acknowledged;
    bool cut_short; /* by a limit of travel */
};

struct svl_mode_report svl_profile_position_step(struct svl_profile_position *self,
                                                 const struct svl_mode_context *context);
