/* The protections that take time to decide: heat, stall, runaway, an open phase. One step a ms. */
#pragma once

#include "firmware/axis/feedback.h"

struct svl_phase_watch {
    float last_asked;
    float asked; /* sums since the last verdict */
    float carried;
    float largest_a;
    bool open;
};

/* Sums over the present look at the back-EMF, signed so that the motor's should be positive. */
struct svl_emf_watch {
    float expected_v;
    float found_v;
    uint32_t ms;
};

struct svl_protection {
    struct svl_sum motor_heat; /* 1 is where the rated current settles */
    struct svl_sum stage_heat;
    uint32_t lagging_ms;
    uint32_t stalled_ms;
    uint32_t runaway_ms;
    struct svl_phase_watch phases[3];
    struct svl_emf_watch emf;
    float last_speed_rad_s;
    bool derated;
};

struct svl_protection_inputs {
    const struct svl_axis_config *config;
    const struct svl_cascade *cascade;
    const struct svl_feedback *feedback;
    float speed_rad_s;
    float link_v;
    float heatsink_degrees;
};

/* Each millisecond. They return the causes that are present. */
uint64_t svl_protection_watch_currents(struct svl_protection *self,
                                       const struct svl_protection_inputs *inputs);
uint64_t svl_protection_watch_motion(struct svl_protection *self,
                                     const struct svl_protection_inputs *inputs);

/*
 * Between the steps, every SVL_GLANCE_TICKS. A current that swings in time with the steps could
 * be zero at each of them, but not at these too.
 */
enum {
    SVL_GLANCE_TICKS = 13
};
void svl_protection_glance(struct svl_protection *self, const struct svl_feedback *feedback);

/* The motor's heat, where 1 trips. */
float svl_protection_overload_share(const struct svl_protection *self);

/* At the torque limit, and yet hardly turning. */
bool svl_is_pressing(const struct svl_cascade *cascade, float speed_rad_s);
