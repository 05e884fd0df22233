/*
 * Turns the order in force into the cascade's reference, once in each period of the position loop.
 * It changes between loops without a bump, carries out stops, and keeps to the limits of travel.
 */
#pragma once

#include "firmware/axis/config.h"
#include "firmware/motion/order.h"
#include "firmware/motion/profile.h"
#include "firmware/motion/smoother.h"

/* Where the axis may go. */
struct svl_travel {
    bool positive_switch; /* pressed */
    bool negative_switch;
    bool has_soft_limits;
    int64_t minimum_counts;
    int64_t maximum_counts;
};

/* Limits of torque and speed. They hold whoever gives the orders. */
struct svl_bounds {
    float positive_torque_pu;
    float negative_torque_pu;
    float speed_rad_s;
};

#define SVL_NO_BOUNDS ((struct svl_bounds){INFINITY, INFINITY, INFINITY})

enum svl_pilot_phase {
    SVL_PILOT_OBEYING,
    SVL_PILOT_BRAKING,
    SVL_PILOT_RESTING
};

struct svl_pilot {
    enum svl_pilot_phase phase;
    struct svl_profile profile;
    struct svl_smoother smoother;
    float torque_pu;

    int32_t stop;
    float braking_direction;
    float load_nm; /* what the speed loop carried when the stop began */

    bool arrived;      /* at the target of a move */
    int blocked;       /* the direction in which a limit keeps the order from being obeyed, or 0 */
    int at_soft_limit; /* the direction of the one that last did so, until the axis leaves it */
};

struct svl_pilot_inputs {
    const struct svl_axis_config *config;
    const struct svl_order *order;
    const struct svl_bounds *bounds;
    const struct svl_travel *travel;
    int64_t position_counts;
    float selected_speed_rad_s; /* a further limit, for the torque loop */
    float torque_ceiling_pu;    /* of a motor that is too hot for more */
};

void svl_pilot_step(struct svl_pilot *self, struct svl_cascade *cascade,
                    const struct svl_pilot_inputs *inputs);

/* While the gates are off, the command goes wherever the shaft does. */
void svl_pilot_rest(struct svl_pilot *self, int64_t position_counts);

/* Move the command without moving the shaft, to drop a following error. */
static inline void svl_pilot_shift(struct svl_pilot *self, int64_t counts)
{
    self->profile.position_counts += counts;
}
