#include "firmware/axis/config.h"

#include <string.h>

#include "firmware/base/causes.h"
#include "firmware/base/timebase.h"
#include "firmware/motion/averager.h"

/* Whatever is divided by. The encoder is what it is, whatever a parameter says of it. */
static void make_safe(struct svl_motor_data *motor, const struct svl_motor_data *nameplate)
{
    motor->rated_current_a = svl_max(motor->rated_current_a, 1e-3f);
    motor->rated_torque_nm = svl_max(motor->rated_torque_nm, 1e-4f);
    motor->inductance_d_h = svl_max(motor->inductance_d_h, 1e-6f);
    motor->inductance_q_h = svl_max(motor->inductance_q_h, 1e-6f);
    motor->pole_pairs = motor->pole_pairs > 0 ? motor->pole_pairs : 1;
    motor->counts_per_turn = nameplate->counts_per_turn;
}

static bool derive_gear(struct svl_gear *gear, const struct svl_gear_settings *settings,
                        int32_t counts_per_turn)
{
    struct svl_gear whole = {1, 1};
    const bool fits = svl_gear_multiply(&whole, counts_per_turn, settings->feed_units) &&
                      svl_gear_multiply(&whole, settings->numerator, settings->denominator) &&
                      svl_gear_multiply(&whole, settings->feed_turns, 1);
    const float ratio = (float)whole.numerator / (float)whole.denominator;
    const bool usable =
        fits && ratio >= settings->minimum_ratio && ratio <= settings->maximum_ratio;
    *gear = usable ? whole : (struct svl_gear){1, 1};
    return usable;
}

/* An unsigned parameter past 2^31 arrives here negative, and means as much as no limit. */
static int32_t in_counts(int32_t distance, bool in_units, struct svl_gear gear)
{
    const int64_t counts = in_units ? svl_gear_counts(gear, distance) : distance;
    if (distance < 0 || counts > INT32_MAX) {
        return INT32_MAX;
    }
    return distance > 0 && counts == 0 ? 1 : (int32_t)counts;
}

static bool has_brake(const struct svl_axis_settings *settings)
{
    bool fitted = settings->motor.has_brake;
    for (unsigned i = 0; i < SVL_MAX_OUTPUTS; i++) {
        fitted = fitted || settings->terminals.output[i].function == SVL_OUTPUT_BRAKE_RELEASED;
    }
    return settings->brake.control == SVL_BRAKE_IF_FITTED
               ? fitted
               : settings->brake.control == SVL_BRAKE_ALWAYS;
}

static uint64_t judge_soft_limits(const struct svl_axis_settings *settings)
{
    const struct svl_position_settings *position = &settings->position;
    const int32_t home_units = settings->homing.offset_units;
    if (position->soft_limits == SVL_SOFT_LIMITS_OFF) {
        return 0;
    }
    if (position->soft_minimum_units >= position->soft_maximum_units) {
        return svl_cause_if(SVL_CAUSE_SOFT_LIMITS_CROSSED, true);
    }
    return svl_cause_if(SVL_CAUSE_HOME_BEYOND_LIMITS,
                        home_units < position->soft_minimum_units ||
                            home_units > position->soft_maximum_units);
}

static void apply_fallbacks(struct svl_terminal_settings *terminals)
{
    for (unsigned i = 0; i < SVL_MAX_INPUTS; i++) {
        if (terminals->input[i].function == SVL_INPUT_NONE) {
            terminals->input[i].function = terminals->fallback_input[i];
        }
    }
}

static void index_inputs(struct svl_axis_config *self)
{
    const struct svl_terminal *inputs = self->settings.terminals.input;
    memset(self->input_of, -1, sizeof self->input_of);
    self->inverted_inputs = 0;
    for (int16_t i = SVL_MAX_INPUTS - 1; i >= 0; i--) {
        self->inverted_inputs |= inputs[i].inverted ? SVL_BIT(i) : 0;
        if ((uint32_t)inputs[i].function < SVL_INPUT_FUNCTION_COUNT) {
            self->input_of[inputs[i].function] = i;
        }
    }
}

static void derive_backlash(struct svl_axis_config *self)
{
    const struct svl_position_settings *position = &self->settings.position;
    const float turn_counts = (float)self->settings.motor.counts_per_turn;
    const float counts =
        position->backlash_units * (float)self->gear.numerator / (float)self->gear.denominator;
    self->backlash_direction =
        position->backlash_in_reverse != self->settings.profile.invert_position ? -1.0f : 1.0f;
    self->backlash_counts = self->backlash_direction * svl_clamp(counts, -turn_counts, turn_counts);
    self->backlash_gain = svl_lag_gain(position->backlash_filter_s, SVL_POSITION_PERIOD_S);
}

static struct svl_inverted_offsets inverted_offsets(const struct svl_profile_settings *profile)
{
    const bool own = profile->offsets_have_own_polarity;
    return (struct svl_inverted_offsets){
        .speed_in_csp = own ? profile->invert_velocity : profile->invert_position,
        .torque_in_csp = own ? profile->invert_torque : profile->invert_position,
        .torque_in_csv = own ? profile->invert_torque : profile->invert_velocity,
    };
}

void svl_axis_config_derive(struct svl_axis_config *self, const struct svl_axis_settings *settings,
                            const struct svl_stage_data *stage,
                            const struct svl_motor_data *nameplate)
{
    self->settings = *settings;
    self->stage = *stage;
    struct svl_motor_data *motor = &self->settings.motor;
    make_safe(motor, nameplate);
    apply_fallbacks(&self->settings.terminals);
    index_inputs(self);

    const bool gear_usable = derive_gear(&self->gear, &settings->gear, motor->counts_per_turn);
    self->rad_per_unit = SVL_TWO_PI * (float)self->gear.numerator /
                         ((float)self->gear.denominator * (float)motor->counts_per_turn);
    self->settings.position.window_counts =
        in_counts(settings->position.window_counts, settings->position.window_in_units, self->gear);
    self->settings.protection.following_error_counts =
        in_counts(settings->protection.following_error_counts,
                  settings->protection.following_error_in_units, self->gear);
    svl_cascade_gains_derive(&self->gains, &self->settings, stage);
    const bool too_fine = !settings->pulse_output.muted &&
                          settings->pulse_output.pulses_per_turn > motor->counts_per_turn / 4;
    self->causes = svl_cause_if(SVL_CAUSE_PULSE_OUTPUT_TOO_FINE, too_fine) |
                   judge_soft_limits(settings) | svl_cause_if(SVL_CAUSE_GEAR_RATIO, !gear_usable) |
                   svl_cause_if(SVL_CAUSE_MOTOR_TOO_LARGE,
                                motor->rated_current_a > 1.005f * stage->rated_current_a) |
                   svl_cause_if(SVL_CAUSE_ENCODER_MISMATCH,
                                settings->motor.counts_per_turn != nameplate->counts_per_turn ||
                                    motor->encoder_kind > nameplate->encoder_kind);

    self->turn_phase_per_count = ((uint64_t)1 << 48) / (uint32_t)motor->counts_per_turn;
    self->phase_per_count = self->turn_phase_per_count * (uint32_t)motor->pole_pairs;
    if (settings->operation.swapped_phases) {
        self->phase_per_count = -self->phase_per_count;
    }
    derive_backlash(self);
    self->inverted_offsets = inverted_offsets(&settings->profile);
    self->direction = settings->operation.reverse ? -1 : 1;
    self->counts_per_rad_s = (float)motor->counts_per_turn * (SVL_POSITION_PERIOD_S / SVL_TWO_PI);
    self->smoothing_gain = svl_lag_gain(settings->position.smoothing_s, SVL_POSITION_PERIOD_S);
    self->averaging_periods = svl_averager_length(
        svl_round(svl_min(settings->position.averaging_s * SVL_POSITION_HZ, SVL_AVERAGER_PERIODS)));

    const float share = settings->protection.overcurrent_share;
    const float trip_a = 1.25f * SVL_SQRT2 * stage->peak_current_a * (share > 0.0f ? share : 1.0f);
    self->trip_current_a2 = trip_a * trip_a;
    self->has_brake = has_brake(settings);
}
