/* The protections against an axis that does not do as its loops are told. One step a ms. */
#pragma once

#include "firmware/axis/config.h"
#include "firmware/axis/vibration.h"

struct svl_deviation {
    int64_t lowest_counts; /* of the position command, since that loop was closed */
    int64_t highest_counts;
    bool has_range;
    uint32_t saturated_ms;
    struct svl_vibration vibration;
};

/* Returns the causes that are present. */
uint64_t svl_deviation_step(struct svl_deviation *self, const struct svl_axis_settings *settings,
                            const struct svl_cascade *cascade, float speed_rad_s);
