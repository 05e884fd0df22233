/* The sequence that puts power on the motor and takes it off, with both brakes. One step a ms. */
#pragma once

#include "firmware/base/settings.h"
#include "firmware/base/signals.h"

struct svl_power {
    enum svl_axis_state state;
    uint32_t elapsed_ms;  /* in this state */
    uint32_t unwanted_ms; /* since the stop began, whatever states it has gone through */
    uint32_t still_ms;
    uint32_t rested_ms;
    uint32_t engaged_ms;
    uint32_t wanted_ms;
    int32_t stop; /* the one under way, or the last */
    bool brake_released;
    bool dynamic_brake;
};

struct svl_power_inputs {
    const struct svl_axis_settings *settings;
    bool calibrated;
    bool wanted;   /* enabled, and nothing forbids it */
    bool must_cut; /* the loops cannot be trusted to stop the motor */
    int32_t stop;  /* how to stop, if not wanted */
    bool faulted;
    bool needs_rest; /* for the power to come on */
    bool has_brake;
    bool reference_at_rest;
    float speed_rad_s;
};

void svl_power_step(struct svl_power *self, const struct svl_power_inputs *inputs);

static inline bool svl_power_is_on(const struct svl_power *self)
{
    return self->state >= SVL_AXIS_ENERGISING && self->state <= SVL_AXIS_ENGAGING;
}
