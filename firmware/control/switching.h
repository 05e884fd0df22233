/*
 * Gain switching: which of two sets of gains is in force, or how much of each. A condition takes
 * the loops to the second set at once, and they come back once it has been gone for a delay.
 */
#pragma once

#include "firmware/control/speed_loop.h"

/* The bounds are in the unit of what the condition watches. */
struct svl_switch_rule {
    enum svl_switch_condition condition;
    float upper;
    float lower;
    uint32_t delay_periods;
};

struct svl_switching_gains {
    struct svl_switch_rule rule[SVL_SWITCH_RULE_COUNT];
    struct svl_pi_gains second;
    float extra_rad_s_per_count; /* the second position gain less the first */
    float position_step;         /* of its share in one period, while that gain rises */
    bool input_stops_integral;
};

/* What the conditions go by. */
struct svl_switch_facts {
    enum svl_switch_rule_number rule;
    bool input;
    bool in_position;
    float command_rad_s;
    float speed_rad_s;
    float torque_nm;
    float error_counts;
};

struct svl_switching {
    float share; /* of the second set: 0 to 1 */
    float position_share;
    uint32_t quiet_periods;
    float lagging_rad_s; /* the speed that the condition watches, smoothed */
    bool replaces_first; /* the speed loop takes the gains below */
    struct svl_pi_gains in_force;
};

void svl_switching_gains_derive(struct svl_switching_gains *self,
                                const struct svl_axis_settings *settings);

static inline bool svl_switching_is_idle(const struct svl_switching *self,
                                         const struct svl_switch_rule *rule, bool input)
{
    return rule->condition == SVL_SWITCH_NEVER && !input && !self->replaces_first &&
           self->position_share == 0.0f;
}

/* Each period of the position loop, unless idle. */
void svl_switching_step(struct svl_switching *self, const struct svl_switching_gains *gains,
                        const struct svl_pi_gains *first, const struct svl_switch_facts *facts);
