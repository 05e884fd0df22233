/*
 * Shapes the position command: sway filters, and then the reference model. Each stage only holds
 * back an angle, which returns to zero at rest, so no count is lost.
 */
#pragma once

#include "firmware/base/settings.h"

struct svl_sway_gains {
    float stiffness; /* these two for one period; 0 if the filter is off */
    float damping;
    float angle_weight;   /* the held angle is this much of the filter's angle... */
    float speed_weight_s; /* ...and this much of its speed */
    float direction;
};

struct svl_shaper_gains {
    struct svl_sway_gains sway[SVL_SWAY_FILTER_COUNT];
    float model_per_s; /* 0 if there is no model */
    float model_lag_gain;
    float speed_feedforward;
    float positive_inertia_kg_m2;
    float negative_inertia_kg_m2;
    bool active;
};

struct svl_sway_filter {
    float rad;
    float rad_s;
};

struct svl_shaper {
    struct svl_sway_filter sway[SVL_SWAY_FILTER_COUNT];
    float model_lag_rad;
    float model_rad_s;
};

struct svl_shaped {
    float held_rad;
    float speed_rad_s; /* of the shaped command */
    float speed_feedforward_rad_s;
    float torque_feedforward_nm;
};

void svl_shaper_gains_derive(struct svl_shaper_gains *self,
                             const struct svl_axis_settings *settings);

/* Each period of the position loop, with the speed of the command. */
struct svl_shaped svl_shaper_step(struct svl_shaper *self, const struct svl_shaper_gains *gains,
                                  float speed_rad_s);
