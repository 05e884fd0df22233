/* An axis's settings, with all that follows from them. It is worked out on a write, not in a tick.
 */
#pragma once

#include "firmware/control/cascade.h"
#include "firmware/motion/gear.h"

/* The offsets of the cyclic modes that the master's polarity turns round. */
struct svl_inverted_offsets {
    bool speed_in_csp;
    bool torque_in_csp;
    bool torque_in_csv;
};

struct svl_axis_config {
    struct svl_axis_settings settings;
    struct svl_stage_data stage;
    struct svl_cascade_gains gains;
    struct svl_gear gear;
    uint64_t causes;               /* what is wrong with the settings themselves */
    uint64_t phase_per_count;      /* electrical, where 2^48 is a turn */
    uint64_t turn_phase_per_count; /* mechanical, likewise */
    int32_t direction;             /* +1, or -1 if the user's positive is clockwise */
    float counts_per_rad_s;        /* in one period of the position loop */
    float rad_per_unit;
    float backlash_direction; /* the way that is compensated: +1 or -1 */
    float backlash_counts;    /* with that sign */
    float backlash_gain;
    float smoothing_gain;
    int32_t averaging_periods;
    float trip_current_a2; /* the square of the current that trips at once */
    uint32_t inverted_inputs;
    int16_t input_of[SVL_INPUT_FUNCTION_COUNT]; /* the first terminal with each function, or -1 */
    bool has_brake;
    struct svl_inverted_offsets inverted_offsets;
};

/* Any values that a table allows give finite coefficients. */
void svl_axis_config_derive(struct svl_axis_config *self, const struct svl_axis_settings *settings,
                            const struct svl_stage_data *stage,
                            const struct svl_motor_data *nameplate);
