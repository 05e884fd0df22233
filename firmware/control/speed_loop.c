#include "firmware/control/speed_loop.h"

#include "firmware/base/timebase.h"

static const float UNFILTERED_HZ = 4000.0f;
static const float HIGHEST_LOW_PASS_HZ = 3000.0f;
static const float LEAST_LOW_PASS_DAMPING = 0.05f;

/* Without integral action, what the integral held fades in this time. */
static const float INTEGRAL_FADE_S = 0.01f;

static struct svl_band_gains band_gains(float frequency_hz, float width, float weight)
{
    const bool on = frequency_hz > 0.0f && frequency_hz < SVL_NOTCH_OFF_HZ;
    return on ? svl_band_gains(frequency_hz * SVL_SPEED_PERIOD_S, width, weight)
              : (struct svl_band_gains){0};
}

static struct svl_band_gains damping_gains(const struct svl_damping_settings *damping)
{
    return band_gains(damping->frequency_hz, 1.0f, damping->enabled ? damping->gain : 0.0f);
}

static void derive_filters(struct svl_speed_gains *self, const struct svl_filter_settings *filter)
{
    for (unsigned i = 0; i < SVL_NOTCH_COUNT; i++) {
        const struct svl_notch_settings *notch = &filter->notch[i];
        const bool off = filter->notch_off_hz > 0.0f && notch->frequency_hz >= filter->notch_off_hz;
        self->notch[i] =
            band_gains(notch->frequency_hz, notch->width, off ? 0.0f : 1.0f - notch->depth);
        self->has_notches = self->has_notches || self->notch[i].weight != 0.0f;
    }
    if (filter->low_pass_s > 0.0f && filter->low_pass_damping > 0.0f) {
        self->low_pass =
            band_gains(svl_min(1.0f / (SVL_TWO_PI * filter->low_pass_s), HIGHEST_LOW_PASS_HZ),
                       2.0f * svl_max(filter->low_pass_damping, LEAST_LOW_PASS_DAMPING), 1.0f);
        self->has_notches = true;
    }
    self->damping[0] = damping_gains(&filter->damping);
    self->damping[1] = damping_gains(&filter->second_damping);
    self->has_damping = self->damping[0].weight != 0.0f || self->damping[1].weight != 0.0f;
}

struct svl_pi_gains svl_pi_gains(float proportional_nm_s, float integral_s, float speed_filter_hz,
                                 float torque_filter_s)
{
    const bool filtered = speed_filter_hz > 0.0f && speed_filter_hz < UNFILTERED_HZ;
    const float filter_s = filtered ? 1.0f / (SVL_TWO_PI * speed_filter_hz) : 0.0f;
    return (struct svl_pi_gains){
        .speed_filter_gain = svl_lag_gain(filter_s, SVL_SPEED_PERIOD_S),
        .proportional_nm_s = proportional_nm_s,
        .integral_nm_s =
            integral_s > 0.0f ? proportional_nm_s * SVL_SPEED_PERIOD_S / integral_s : 0.0f,
        .torque_filter_gain = svl_lag_gain(torque_filter_s, SVL_SPEED_PERIOD_S),
    };
}

void svl_speed_gains_derive(struct svl_speed_gains *self, const struct svl_axis_settings *settings)
{
    const struct svl_gain_settings *gain = &settings->gain;
    *self = (struct svl_speed_gains){
        .rad_s_per_count = SVL_TWO_PI * SVL_SPEED_HZ / (float)settings->motor.counts_per_turn,
        .first = svl_pi_gains(svl_total_inertia_kg_m2(settings) * gain->speed_rad_s,
                              gain->without_integral ? 0.0f : gain->speed_integral_s,
                              gain->speed_filter_hz, gain->torque_filter_s),
        .withheld_share = 1.0f - gain->speed_command_weight,
        .command_lag_gain = svl_lag_gain(gain->speed_integral_s, SVL_SPEED_PERIOD_S),
    };
    derive_filters(self, &settings->filter);
}

void svl_speed_loop_measure(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                            const struct svl_pi_gains *pi, float moved_counts)
{
    if (pi->proportional_nm_s != self->pi.proportional_nm_s && !self->torque_limited) {
        svl_sum_add(&self->integral_nm,
                    (self->pi.proportional_nm_s - pi->proportional_nm_s) * self->error_rad_s);
    }
    self->pi = *pi;
    self->speed_rad_s =
        svl_lag(self->speed_rad_s, moved_counts * gains->rad_s_per_count, pi->speed_filter_gain);
}

static float filter_torque(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                           float torque_nm)
{
#pragma GCC unroll 4
    for (unsigned i = 0; i < SVL_NOTCH_COUNT; i++) {
        torque_nm -= svl_band_pass_step(&self->notch[i], &gains->notch[i], torque_nm);
    }
    return svl_low_pass_step(&self->low_pass, &gains->low_pass, torque_nm);
}

/* Returns which way the limit cut the torque: +1 from above, -1 from below, or 0. */
static float put_out(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                     float wanted_nm, struct svl_range limit_nm)
{
    const float allowed_nm = svl_clamp(wanted_nm, limit_nm.low, limit_nm.high);
    self->torque_limited = allowed_nm != wanted_nm;
    self->smoothed_nm = svl_lag(self->smoothed_nm, allowed_nm, self->pi.torque_filter_gain);
    self->torque_nm = gains->has_notches ? svl_clamp(filter_torque(self, gains, self->smoothed_nm),
                                                     limit_nm.low, limit_nm.high)
                                         : self->smoothed_nm;
    return self->torque_limited ? copysignf(1.0f, wanted_nm - allowed_nm) : 0.0f;
}

/* The integral stands still while a limit holds the torque back in the error's direction. */
static void integrate(struct svl_speed_loop *self, float error_rad_s, float cut,
                      struct svl_range limit_nm)
{
    if (error_rad_s * cut <= 0.0f) {
        svl_sum_add(&self->integral_nm, self->pi.integral_nm_s * error_rad_s);
    }
    const float kept_nm =
        self->pi.integral_nm_s > 0.0f
            ? self->integral_nm.value
            : svl_lag(self->integral_nm.value, 0.0f, SVL_SPEED_PERIOD_S / INTEGRAL_FADE_S);
    self->integral_nm.value = svl_clamp(kept_nm, limit_nm.low, limit_nm.high);
}

void svl_speed_loop_follow(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                           float command_rad_s, float feedforward_nm, struct svl_range limit_nm,
                           bool starved)
{
    /* A weight on the command's proportional part, put as a filter so the integral stays small. */
    self->lagging_command_rad_s =
        svl_lag(self->lagging_command_rad_s, command_rad_s, gains->command_lag_gain);
    const float withheld_rad_s =
        gains->withheld_share * (command_rad_s - self->lagging_command_rad_s);
    const float error = command_rad_s - withheld_rad_s - self->speed_rad_s;
    const float swing_rad_s =
        gains->has_damping ? svl_band_pass_step(&self->damping[0], &gains->damping[0], error) +
                                 svl_band_pass_step(&self->damping[1], &gains->damping[1], error)
                           : 0.0f;
    self->error_rad_s = error;
    const float wanted_nm = self->pi.proportional_nm_s * (error + swing_rad_s) +
                            self->integral_nm.value + feedforward_nm;
    const float cut = put_out(self, gains, wanted_nm, limit_nm);
    integrate(self, error, starved ? wanted_nm : cut, limit_nm);
    self->speed_limited = false;
}

void svl_speed_loop_guard(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                          float command_nm, struct svl_range limit_rad_s, struct svl_range limit_nm)
{
    /* The PI's torque for each of the two limits bounds the command. */
    const float to_low = limit_rad_s.low - self->speed_rad_s;
    const float to_high = limit_rad_s.high - self->speed_rad_s;
    const float wanted_nm =
        svl_clamp(command_nm, self->pi.proportional_nm_s * to_low + self->integral_nm.value,
                  self->pi.proportional_nm_s * to_high + self->integral_nm.value);
    const float cut = put_out(self, gains, wanted_nm, limit_nm);
    self->lagging_command_rad_s = self->speed_rad_s;
    self->error_rad_s = 0.0f;
    self->speed_limited = wanted_nm != command_nm;
    if (self->speed_limited) {
        integrate(self, wanted_nm < command_nm ? to_high : to_low, cut, limit_nm);
    }
}

void svl_speed_loop_rest(struct svl_speed_loop *self)
{
    *self = (struct svl_speed_loop){.speed_rad_s = self->speed_rad_s,
                                    .lagging_command_rad_s = self->speed_rad_s};
}
