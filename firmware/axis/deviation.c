#include "firmware/axis/deviation.h"

#include "firmware/base/causes.h"

/* A lag stays within the command's range; an oscillation or a push leaves it. */
static bool leaves_range(struct svl_deviation *self, const struct svl_axis_settings *settings,
                         const struct svl_cascade *cascade)
{
    const int64_t command = cascade->reference.position_counts;
    const int64_t here = command - cascade->following_error_counts;
    if (!self->has_range) {
        self->lowest_counts = here;
        self->highest_counts = here;
    }
    self->has_range = cascade->reference.loop == SVL_LOOP_POSITION;
    self->lowest_counts = command < self->lowest_counts ? command : self->lowest_counts;
    self->highest_counts = command > self->highest_counts ? command : self->highest_counts;

    const float margin_counts =
        settings->protection.excursion_turns * (float)settings->motor.counts_per_turn;
    return self->has_range && margin_counts > 0.0f &&
           (svl_counts_to_float(here - self->highest_counts) > margin_counts ||
            svl_counts_to_float(self->lowest_counts - here) > margin_counts);
}

uint64_t svl_deviation_step(struct svl_deviation *self, const struct svl_axis_settings *settings,
                            const struct svl_cascade *cascade, float speed_rad_s)
{
    const struct svl_protection_settings *protection = &settings->protection;
    const bool off_speed =
        protection->speed_error_rad_s > 0.0f && cascade->reference.loop >= SVL_LOOP_SPEED &&
        fabsf(cascade->reference.speed_rad_s - speed_rad_s) > protection->speed_error_rad_s;
    const bool saturated = protection->saturation_s > 0.0f && cascade->speed.torque_limited;
    const bool vibrates = svl_vibration_step(
        &self->vibration, protection, cascade->speed.torque_nm / settings->motor.rated_torque_nm);
    return svl_cause_if(SVL_CAUSE_SPEED_ERROR, off_speed) |
           svl_cause_if(SVL_CAUSE_VIBRATION, vibrates) |
           svl_cause_if(SVL_CAUSE_SATURATION,
                        svl_persists(&self->saturated_ms, saturated, protection->saturation_s)) |
           svl_cause_if(SVL_CAUSE_EXCURSION, leaves_range(self, settings, cascade));
}
