#include "firmware/axis/local.h"

#include "firmware/base/timebase.h"

/* +1, -1, or 0 if neither input is on, or both are. */
static float sense_of(const struct svl_axis *axis, enum svl_input_function positive,
                      enum svl_input_function negative)
{
    return (float)svl_axis_input(axis, positive) - (float)svl_axis_input(axis, negative);
}

static int32_t selection(const struct svl_axis *axis)
{
    return (int32_t)(axis->functions >> SVL_INPUT_SELECT_1) & 0xF;
}

float svl_local_speed_factor(const struct svl_axis *axis)
{
    const uint32_t run_inputs = SVL_BIT(SVL_INPUT_RUN_FORWARD) | SVL_BIT(SVL_INPUT_RUN_REVERSE);
    const float run = (axis->assigned_functions & run_inputs) != 0
                          ? sense_of(axis, SVL_INPUT_RUN_FORWARD, SVL_INPUT_RUN_REVERSE)
                          : 1.0f;
    return svl_axis_input(axis, SVL_INPUT_INVERT_SPEED) ? -run : run;
}

static float signed_as(const struct svl_source_settings *source, float value)
{
    return source->ignores_sign ? fabsf(value) : value;
}

static struct svl_order speed_order(struct svl_local *self, const struct svl_axis *axis)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const struct svl_speed_settings *speed = &settings->speed;
    const enum svl_source source = svl_chosen_source(&speed->source);
    const float factor = svl_local_speed_factor(axis);
    if (source == SVL_SOURCE_TABLE) {
        const struct svl_speed_step_settings *steps = &settings->steps;
        return svl_order_speed(
            factor * signed_as(&speed->source,
                               svl_speed_steps_step(&self->steps, steps, selection(axis))),
            steps->ramp_up_s_per_krpm, steps->ramp_down_s_per_krpm);
    }
    const float command_rad_s = source == SVL_SOURCE_PARAMETER
                                    ? signed_as(&speed->source, speed->command_rad_s)
                                    : svl_analog_speed_rad_s(&self->analog, settings, source);
    return svl_order_speed(factor * command_rad_s, speed->ramp_up_s_per_krpm,
                           speed->ramp_down_s_per_krpm);
}

static struct svl_order smooth(struct svl_local *self, const struct svl_speed_settings *speed,
                               struct svl_order order)
{
    const float gain = svl_lag_gain(speed->smoothing_s, SVL_SEQUENCE_PERIOD_S);
    float *lags = self->smoothed_rad_s;
    lags[0] = svl_lag(lags[0], order.speed_rad_s, gain);
    lags[1] = svl_lag(lags[1], lags[0], gain);
    order.speed_rad_s = speed->smoothing_s > 0.0f ? lags[speed->smooths_twice] : order.speed_rad_s;
    return order;
}

/* The slope rises at a steady rate, and falls at that rate in time to end on the speed. */
static struct svl_order round_corners(struct svl_local *self, const struct svl_axis *axis,
                                      struct svl_order order)
{
    const float time_s = axis->config->settings.speed.s_curve_s;
    const float now_rad_s = axis->pilot.profile.speed.value / axis->config->counts_per_rad_s;
    const float left_rad_s = order.speed_rad_s - now_rad_s;
    const float slope_rad_s2 =
        left_rad_s * now_rad_s >= 0.0f ? order.acceleration_rad_s2 : order.deceleration_rad_s2;
    if (time_s <= 0.0f || slope_rad_s2 <= 0.0f) {
        return order;
    }
    const float step = SVL_SEQUENCE_PERIOD_S / time_s;
    const float ending_share = sqrtf(2.0f * fabsf(left_rad_s) / (slope_rad_s2 * time_s));
    self->slope_share = svl_min(svl_min(self->slope_share + step, ending_share), 1.0f);
    const float share = svl_max(self->slope_share, step); /* a rate of zero would be no limit */
    order.acceleration_rad_s2 *= share;
    order.deceleration_rad_s2 *= share;
    return order;
}

static struct svl_order clamp_zero(const struct svl_axis *axis, struct svl_order order)
{
    if (svl_axis_input(axis, SVL_INPUT_CLAMP_ZERO) &&
        fabsf(order.speed_rad_s) <= axis->config->settings.speed.zero_rad_s) {
        order.kind = SVL_ORDER_STOP;
        order.stop = SVL_STOP_RAMP | SVL_THEN_HOLD;
    }
    return order;
}

static struct svl_order torque_order(const struct svl_local *self,
                                     const struct svl_axis_settings *settings)
{
    const enum svl_source source = svl_chosen_source(&settings->torque.source);
    return (struct svl_order){
        .kind = SVL_ORDER_TORQUE,
        .torque_pu = source == SVL_SOURCE_PARAMETER
                         ? signed_as(&settings->torque.source, settings->torque.command_pu)
                         : svl_analog_torque_pu(&self->analog, settings, source),
    };
}

static struct svl_order pulses_order(struct svl_local *self, struct svl_axis *axis, bool begins)
{
    const struct svl_axis_config *config = axis->config;
    const float speed_rad_s = fabsf(self->pulses.rate_hz) * config->rad_per_unit;
    axis->passing_causes |= svl_cause_if(
        SVL_CAUSE_COMMAND_TOO_FAST, speed_rad_s > 1.2f * config->settings.motor.max_speed_rad_s);
    if (begins) {
        self->pulse_target_counts = axis->pilot.profile.position_counts;
    }
    self->follows_pulses = true;
    return (struct svl_order){.kind = SVL_ORDER_FOLLOW,
                              .position_counts = self->pulse_target_counts};
}

/* A clear that lasts acts once a millisecond, and the axis would creep on the pulses between. */
static bool inhibits_pulses(const struct svl_axis *axis)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    return (svl_axis_input(axis, SVL_INPUT_INHIBIT_PULSES) &&
            !settings->pulses.ignore_inhibit_input) ||
           (svl_axis_input(axis, SVL_INPUT_CLEAR_ERROR) && !settings->position.ignore_clear_input &&
            !settings->position.clears_on_edge);
}

void svl_local_take_pulses(struct svl_local *self, struct svl_axis *axis, uint16_t count)
{
    const struct svl_pulse_settings *settings = &axis->config->settings.pulses;
    const int32_t pulses = svl_pulse_command_take(&self->pulses, settings, count);
    if (!self->follows_pulses) {
        return;
    }
    /* Pulses that a limit or a stop kept the axis from following are dropped, unless owed. */
    const bool running = axis->power.state == SVL_AXIS_RUNNING;
    const bool owed =
        running && axis->pilot.blocked != 0 ? settings->owed_at_limit : settings->owed_while_off;
    if (!owed && (axis->pilot.phase != SVL_PILOT_OBEYING || axis->pilot.blocked != 0)) {
        self->pulse_target_counts = axis->pilot.profile.position_counts;
    }
    if (pulses != 0 && !inhibits_pulses(axis)) {
        self->pulse_target_counts +=
            svl_gear_step(axis->config->gear, pulses, &self->pulses.gear_remainder);
    }
    axis->demand.order.position_counts = self->pulse_target_counts;
}

void svl_local_listen(struct svl_local *self, const struct svl_axis *axis,
                      const struct svl_sample *sample)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    svl_pulse_command_step(&self->pulses, settings->speed.display_filter_s);
    svl_analog_command_step(&self->analog, settings, sample);
}

static struct svl_segments_inputs segments_inputs(const struct svl_axis *axis)
{
    return (struct svl_segments_inputs){
        .run = svl_axis_input(axis, SVL_INPUT_RUN_SEGMENTS),
        .selected = selection(axis),
        .arrived = axis->pilot.arrived,
        .command_counts = axis->pilot.profile.position_counts,
        .origin_counts = axis->origin.counts,
        .gear = axis->config->gear,
    };
}

static struct svl_order segments_order(struct svl_local *self, const struct svl_axis *axis)
{
    const struct svl_segments_inputs inputs = segments_inputs(axis);
    if (axis->pilot.blocked != 0) {
        svl_segments_interrupt(&self->segments, inputs.run, true);
    }
    return svl_segments_step(&self->segments, &axis->config->settings.segments, &inputs);
}

/* A jog has the axis in any mode, until its ramp has come down again. */
static bool jog(struct svl_local *self, const struct svl_axis *axis, struct svl_order *order)
{
    const struct svl_speed_settings *speed = &axis->config->settings.speed;
    const float sense = sense_of(axis, SVL_INPUT_JOG_POSITIVE, SVL_INPUT_JOG_NEGATIVE);
    self->jogging = sense != 0.0f || (self->jogging && axis->pilot.profile.speed.value != 0.0f);
    if (self->jogging) {
        *order = svl_order_speed(sense * speed->jog_rad_s, speed->ramp_up_s_per_krpm,
                                 speed->ramp_down_s_per_krpm);
    }
    return self->jogging;
}

static enum svl_mode mode_in_force(const struct svl_axis *axis)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const enum svl_mode mode = svl_axis_mode(axis);
    const bool counts_on = settings->pulses.owed_while_off && mode == SVL_MODE_POSITION &&
                           settings->position.source == SVL_SOURCE_PULSES &&
                           axis->power.state != SVL_AXIS_STARTING;
    return axis->power.state == SVL_AXIS_RUNNING || counts_on ? mode : SVL_MODE_NONE;
}

static struct svl_order choose_order(struct svl_local *self, struct svl_axis *axis, uint32_t rising)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const bool running = axis->power.state == SVL_AXIS_RUNNING;
    const enum svl_mode mode = mode_in_force(axis);
    struct svl_order order = svl_order_hold();
    const bool taken = svl_axis_emergency_stop(axis) || svl_homing_busy(&axis->homing) ||
                       (running && jog(self, axis, &order));

    const bool followed_pulses = self->follows_pulses;
    self->follows_pulses = false;
    if (!taken && mode == SVL_MODE_POSITION && settings->position.source == SVL_SOURCE_TABLE) {
        return segments_order(self, axis);
    }
    svl_segments_interrupt(&self->segments, svl_axis_input(axis, SVL_INPUT_RUN_SEGMENTS), taken);
    if (mode != SVL_MODE_SPEED) {
        self->steps = (struct svl_speed_steps){0};
        self->slope_share = 0.0f;
        self->smoothed_rad_s[0] = self->smoothed_rad_s[1] = 0.0f;
    }
    if (!taken && mode == SVL_MODE_POSITION && settings->position.source == SVL_SOURCE_PARAMETER) {
        const struct svl_segments_inputs inputs = segments_inputs(axis);
        return svl_direct_move_step(&self->move, &settings->move, &inputs,
                                    (rising & SVL_BIT(SVL_INPUT_RUN_SEGMENTS)) != 0);
    }
    self->move = (struct svl_direct_move){0};
    if (!taken && mode == SVL_MODE_POSITION && settings->position.source == SVL_SOURCE_PULSES) {
        return pulses_order(self, axis, !followed_pulses);
    }
    if (!taken && mode == SVL_MODE_SPEED) {
        order = smooth(self, &settings->speed, speed_order(self, axis));
        return clamp_zero(axis, round_corners(self, axis, order));
    }
    return !taken && mode == SVL_MODE_TORQUE ? torque_order(self, settings) : order;
}

/* The command drops back to the shaft, and a move under way is that much shorter. */
static void clear_following_error(struct svl_local *self, struct svl_axis *axis)
{
    const int64_t shift = -axis->cascade.following_error_counts;
    svl_pilot_shift(&axis->pilot, shift);
    self->segments.order.position_counts += shift;
    self->move.target_counts += shift;
    self->pulse_target_counts = axis->pilot.profile.position_counts;
}

uint32_t svl_local_step(struct svl_local *self, struct svl_axis *axis, uint32_t actions)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const uint32_t rising = axis->functions & ~self->last_functions;
    self->last_functions = axis->functions;

    axis->demand.enable = svl_local_enable(settings, axis->functions);
    axis->demand.disable_stop = settings->stop.disable;
    axis->demand.fault_stop = settings->stop.fault;
    axis->demand.bounds = SVL_NO_BOUNDS;
    const uint32_t ended = svl_local_homing_step(&self->homing, axis, actions, rising);
    const uint32_t clearing = settings->position.clears_on_edge ? rising : axis->functions;
    if ((clearing & SVL_BIT(SVL_INPUT_CLEAR_ERROR)) != 0 &&
        !settings->position.ignore_clear_input) {
        clear_following_error(self, axis);
    }
    axis->demand.order = choose_order(self, axis, rising);
    if (svl_axis_emergency_stop(axis) || axis->power.state == SVL_AXIS_STOPPING) {
        /* No source has the axis now, so none gives a rate to a stop along the ramp. */
        axis->demand.order.deceleration_rad_s2 =
            svl_ramp_rad_s2(settings->speed.ramp_down_s_per_krpm);
    }
    axis->demand.order.quick_deceleration_rad_s2 = svl_ramp_rad_s2(settings->stop.ramp_s_per_krpm);
    return ended;
}

void svl_local_assist(struct svl_local *self, struct svl_axis *axis, uint32_t actions)
{
    self->follows_pulses = false;
    const uint32_t rising = axis->functions & ~self->last_functions;
    self->last_functions = axis->functions;
    svl_local_homing_assist(&self->homing, axis, actions, rising);
    if ((rising & SVL_BIT(SVL_INPUT_CLEAR_ERROR)) != 0 &&
        !axis->config->settings.position.ignore_clear_input) {
        clear_following_error(self, axis);
    }
}
