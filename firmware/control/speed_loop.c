#include "firmware/control/speed_loop.h"

#include "firmware/base/timebase.h"

static const float UNFILTERED_HZ = 4000.0f;

static struct svl_band_gains band_gains(float frequency_hz, float width, float weight)
{
    const bool on = frequency_hz > 0.0f && frequency_hz < SVL_NOTCH_OFF_HZ;
    return on ? svl_band_gains(frequency_hz * SVL_SPEED_PERIOD_S, width, weight)
              : (struct svl_band_gains){0};
}

static void derive_filters(struct svl_speed_gains *self, const struct svl_filter_settings *filter)
{
    for (unsigned i = 0; i < SVL_NOTCH_COUNT; i++) {
        const struct svl_notch_settings *notch = &filter->notch[i];
        self->notch[i] = band_gains(notch->frequency_hz, notch->width, 1.0f - notch->depth);
        self->has_notches = self->has_notches || self->notch[i].weight != 0.0f;
    }
    const struct svl_damping_settings *damping = &filter->damping;
    self->damping =
        band_gains(damping->frequency_hz, 1.0f, damping->enabled ? damping->gain : 0.0f);
}

void svl_speed_gains_derive(struct svl_speed_gains *self, const struct svl_axis_settings *settings)
{
    const struct svl_gain_settings *gain = &settings->gain;
    const float inertia = svl_total_inertia_kg_m2(settings);
    const float proportional = inertia * gain->speed_rad_s;
    const bool filtered = gain->speed_filter_hz > 0.0f && gain->speed_filter_hz < UNFILTERED_HZ;
    const float filter_s = filtered ? 1.0f / (SVL_TWO_PI * gain->speed_filter_hz) : 0.0f;
    *self = (struct svl_speed_gains){
        .rad_s_per_count = SVL_TWO_PI * SVL_SPEED_HZ / (float)settings->motor.counts_per_turn,
        .speed_filter_gain = svl_lag_gain(filter_s, SVL_SPEED_PERIOD_S),
        .proportional_nm_s = proportional,
        .integral_nm_s = gain->speed_integral_s > 0.0f && !gain->without_integral
                             ? proportional * SVL_SPEED_PERIOD_S / gain->speed_integral_s
                             : 0.0f,
        .torque_filter_gain = svl_lag_gain(gain->torque_filter_s, SVL_SPEED_PERIOD_S),
        .withheld_share = 1.0f - gain->speed_command_weight,
        .command_lag_gain = svl_lag_gain(gain->speed_integral_s, SVL_SPEED_PERIOD_S),
    };
    derive_filters(self, &settings->filter);
}

void svl_speed_loop_measure(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                            float moved_counts)
{
    self->speed_rad_s =
        svl_lag(self->speed_rad_s, moved_counts * gains->rad_s_per_count, gains->speed_filter_gain);
}

/* Returns which way the limit cut the torque: +1 from above, -1 from below, or 0. */
static float put_out(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                     float wanted_nm, struct svl_range limit_nm)
{
    const float allowed_nm = svl_clamp(wanted_nm, limit_nm.low, limit_nm.high);
    self->torque_limited = allowed_nm != wanted_nm;
    self->smoothed_nm = svl_lag(self->smoothed_nm, allowed_nm, gains->torque_filter_gain);
    float torque_nm = self->smoothed_nm;
    for (unsigned i = 0; gains->has_notches && i < SVL_NOTCH_COUNT; i++) {
        torque_nm -= svl_band_pass_step(&self->notch[i], &gains->notch[i], torque_nm);
    }
    self->torque_nm =
        gains->has_notches ? svl_clamp(torque_nm, limit_nm.low, limit_nm.high) : torque_nm;
    return self->torque_limited ? copysignf(1.0f, wanted_nm - allowed_nm) : 0.0f;
}

/* The integral stands still while a limit holds the torque back in the error's direction. */
static void integrate(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                      float error_rad_s, float cut, struct svl_range limit_nm)
{
    if (error_rad_s * cut <= 0.0f) {
        svl_sum_add(&self->integral_nm, gains->integral_nm_s * error_rad_s);
    }
    self->integral_nm.value = gains->integral_nm_s > 0.0f
                                  ? svl_clamp(self->integral_nm.value, limit_nm.low, limit_nm.high)
                                  : 0.0f;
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
    const float swing_rad_s = svl_band_pass_step(&self->damping, &gains->damping, error);
    const float wanted_nm =
        gains->proportional_nm_s * (error + swing_rad_s) + self->integral_nm.value + feedforward_nm;
    const float cut = put_out(self, gains, wanted_nm, limit_nm);
    integrate(self, gains, error, starved ? wanted_nm : cut, limit_nm);
    self->speed_limited = false;
}

void svl_speed_loop_guard(struct svl_speed_loop *self, const struct svl_speed_gains *gains,
                          float command_nm, struct svl_range limit_rad_s, struct svl_range limit_nm)
{
    /* The PI's torque for each of the two limits bounds the command. */
    const float to_low = limit_rad_s.low - self->speed_rad_s;
    const float to_high = limit_rad_s.high - self->speed_rad_s;
    const float wanted_nm =
        svl_clamp(command_nm, gains->proportional_nm_s * to_low + self->integral_nm.value,
                  gains->proportional_nm_s * to_high + self->integral_nm.value);
    const float cut = put_out(self, gains, wanted_nm, limit_nm);
    self->lagging_command_rad_s = self->speed_rad_s;
    self->speed_limited = wanted_nm != command_nm;
    if (self->speed_limited) {
        integrate(self, gains, wanted_nm < command_nm ? to_high : to_low, cut, limit_nm);
    }
}

void svl_speed_loop_rest(struct svl_speed_loop *self)
{
    *self = (struct svl_speed_loop){.speed_rad_s = self->speed_rad_s,
                                    .lagging_command_rad_s = self->speed_rad_s};
}
