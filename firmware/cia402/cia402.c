#include "firmware/cia402/cia402.h"

#include "firmware/cia402/stops.h"

static bool stops_before_a_change(const struct svl_cia402 *self, const struct svl_axis *axis)
{
    return axis->config->settings.profile.mode_change == SVL_CHANGE_AFTER_RAMP &&
           (svl_commands_torque(self->mode) || self->mode == SVL_PROFILE_VELOCITY ||
            self->mode == SVL_PROFILE_CYCLIC_VELOCITY);
}

static bool may_change_mode(const struct svl_cia402 *self, const struct svl_axis *axis)
{
    if (!self->mode_has_axis) {
        return true;
    }
    switch (axis->config->settings.profile.mode_change) {
    case SVL_CHANGE_UNLESS_HOMING:
        return !self->homing.busy;
    case SVL_CHANGE_AFTER_RAMP:
        return stops_before_a_change(self, axis) ? svl_axis_is_still(axis) : !self->homing.busy;
    case SVL_CHANGE_AT_REST:
    case SVL_CHANGE_OR_DROP:
        return self->mode == SVL_PROFILE_NO_MODE ||
               ((self->mode_bits & SVL_STATUS_TARGET_REACHED) != 0 && svl_axis_is_still(axis));
    default:
        return true;
    }
}

static void time_change(struct svl_cia402 *self, struct svl_axis *axis, bool changes)
{
    const float interval_s = axis->config->settings.profile.mode_interval_s;
    const bool settled = svl_lasts(&self->periods_in_mode, true, interval_s);
    if (changes) {
        axis->passing_causes |= svl_cause_if(SVL_CAUSE_MODE_CHANGED_TOO_SOON,
                                             !settled && self->mode != SVL_PROFILE_NO_MODE);
        self->periods_in_mode = 0;
    }
}

static void choose_mode(struct svl_cia402 *self, struct svl_axis *axis, int32_t wanted)
{
    if (wanted == SVL_PROFILE_NO_MODE && axis->config->settings.profile.keeps_mode) {
        wanted = (int32_t)self->mode;
    }
    const bool changes = wanted != (int32_t)self->mode && may_change_mode(self, axis);
    time_change(self, axis, changes);
    if (changes || wanted == (int32_t)self->mode) {
        self->mode_has_axis = self->mode_has_axis && wanted == (int32_t)self->mode;
        self->mode = (enum svl_profile_mode)wanted;
        /* A request that is dropped comes again with each PDO, and is told only once. */
        const bool drops = axis->config->settings.profile.mode_change == SVL_CHANGE_OR_DROP;
        self->refused_mode = drops && !may_change_mode(self, axis) ? self->refused_mode : wanted;
    } else if (wanted != self->refused_mode) {
        self->refused_mode = wanted;
        svl_events_post(axis->reporter.events, (struct svl_event){SVL_EVENT_MODE_CHANGE_HELD,
                                                                  axis->reporter.axis,
                                                                  {wanted, (int32_t)self->mode}});
    }
}

static float limit_of(const struct svl_axis *axis, float limit)
{
    return limit == 0.0f && axis->config->settings.profile.zero_is_no_limit ? INFINITY : limit;
}

static struct svl_bounds bounds_of(const struct svl_cia402 *self, const struct svl_axis *axis,
                                   const struct svl_commands *commands)
{
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    const bool unbounded =
        (self->mode >= SVL_PROFILE_CYCLIC_POSITION && profile->cyclic_modes_unbounded) ||
        (!svl_commands_torque(self->mode) && profile->bounds_only_torque_modes);
    const bool inverted = profile->invert_torque;
    const bool ignored = axis->config->settings.torque.ignores_profile_limits;
    const float most_pu = commands->maximum_torque_pu;
    const float forward_pu = ignored ? most_pu : svl_min(most_pu, commands->positive_torque_pu);
    const float backward_pu = ignored ? most_pu : svl_min(most_pu, commands->negative_torque_pu);
    return (struct svl_bounds){
        .positive_torque_pu = inverted ? backward_pu : forward_pu,
        .negative_torque_pu = inverted ? forward_pu : backward_pu,
        .speed_rad_s = svl_min(
            commands->maximum_rad_s,
            unbounded ? INFINITY : svl_to_rad_s(axis, limit_of(axis, commands->maximum_units_s))),
    };
}

/* To hold, with the rates that any move or stop in this mode will take. */
static struct svl_order resting_order(const struct svl_cia402 *self, const struct svl_axis *axis,
                                      const struct svl_commands *commands)
{
    const bool homing = self->mode == SVL_PROFILE_HOMING;
    const float up =
        homing ? commands->homing_acceleration_units_s2 : commands->acceleration_units_s2;
    const float down = homing ? up : commands->deceleration_units_s2;
    const float most_down = limit_of(axis, commands->maximum_deceleration_units_s2);
    struct svl_order order = svl_order_hold();
    order.acceleration_rad_s2 =
        svl_to_rad_s2(axis, up, limit_of(axis, commands->maximum_acceleration_units_s2));
    order.deceleration_rad_s2 = svl_to_rad_s2(axis, down, most_down);
    order.quick_deceleration_rad_s2 =
        svl_to_rad_s2(axis, commands->quick_deceleration_units_s2, most_down);
    order.steepest_deceleration_rad_s2 = svl_to_rad_s2(axis, most_down, most_down);
    order.torque_slope_pu_s = svl_max(commands->torque_slope_pu_s, 0.001f);
    return order;
}

static struct svl_mode_report run_mode(struct svl_cia402 *self,
                                       const struct svl_mode_context *context)
{
    switch (self->mode) {
    case SVL_PROFILE_POSITION:
        return svl_profile_position_step(&self->profile_position, context);
    case SVL_PROFILE_VELOCITY:
        return svl_profile_velocity_step(&self->profile_velocity, context);
    case SVL_PROFILE_TORQUE:
        return svl_profile_torque_step(context);
    case SVL_PROFILE_HOMING:
        return svl_homing_mode_step(&self->homing, context);
    case SVL_PROFILE_INTERPOLATED:
        return svl_interpolated_position_step(&self->cyclic_position, context);
    case SVL_PROFILE_CYCLIC_POSITION:
        return svl_cyclic_position_step(&self->cyclic_position, context);
    case SVL_PROFILE_CYCLIC_VELOCITY:
        return svl_cyclic_velocity_step(&self->cyclic_velocity, context);
    case SVL_PROFILE_CYCLIC_TORQUE:
        return svl_cyclic_torque_step(context);
    default:
        return (struct svl_mode_report){.on_target = svl_has_stopped(context->axis)};
    }
}

static struct svl_mode_report operate(struct svl_cia402 *self, struct svl_axis *axis,
                                      const struct svl_commands *commands)
{
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    const uint16_t controlword = self->states.controlword;
    const bool halted = (controlword & SVL_CONTROL_HALT) != 0 &&
                        (self->mode < SVL_PROFILE_CYCLIC_POSITION || profile->halts_cyclic_modes);
    const bool leaving = commands->mode != (int32_t)self->mode && stops_before_a_change(self, axis);
    const struct svl_mode_context context = {
        .axis = axis,
        .commands = commands,
        .cycle = self->cycle,
        .controlword = controlword,
        .entered = !self->mode_has_axis,
        .started = self->start_waits,
        .halted = halted || leaving,
        .order = &axis->demand.order,
    };
    self->mode_has_axis = true;
    self->start_waits = false;
    if (halted) {
        context.order->stop = svl_halt_stop(profile, self->mode);
    }
    const struct svl_mode_report report = run_mode(self, &context);
    return context.halted
               ? (struct svl_mode_report){.on_target = svl_has_stopped(axis), .bits = report.bits}
               : report;
}

static struct svl_mode_report stand_by(struct svl_cia402 *self, struct svl_axis *axis)
{
    const bool quick_stop = self->states.state == SVL_QUICK_STOP_ACTIVE;
    self->mode_has_axis = false;
    /* Any stop begins at once, though the power sequence only joins in at its next step. */
    axis->demand.order.stop = (int32_t)svl_stop_method(self->states.stop) | SVL_THEN_HOLD;
    return (struct svl_mode_report){
        .on_target = quick_stop && svl_has_stopped(axis),
        .bits = self->mode == SVL_PROFILE_HOMING ? svl_homing_mode_bits(&self->homing, axis) : 0,
    };
}

static bool is_unused(float offset, int32_t source, float gain)
{
    return offset != 0.0f && source != SVL_FEEDFORWARD_BOTH &&
           (source != SVL_FEEDFORWARD_OFFSET || gain == 0.0f);
}

static void mention_unused_offsets(struct svl_cia402 *self, const struct svl_axis *axis)
{
    const struct svl_gain_settings *gain = &axis->config->settings.gain;
    const struct svl_order *order = &axis->demand.order;
    const bool speed = is_unused(order->speed_offset_rad_s, gain->speed_feedforward_source,
                                 gain->speed_feedforward);
    const bool torque = is_unused(order->torque_offset_pu, gain->torque_feedforward_source,
                                  gain->torque_feedforward);
    if ((speed || torque) && !self->offset_mentioned) {
        svl_report(axis->reporter, SVL_EVENT_OFFSET_UNUSED, torque);
    }
    self->offset_mentioned = self->mode_has_axis && (self->offset_mentioned || speed || torque);
}

static void watch_lag(struct svl_cia402 *self, const struct svl_axis *axis)
{
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    const float lag_rad = fabsf(svl_counts_to_float(axis->cascade.following_error_counts)) *
                          (SVL_TWO_PI / (float)axis->config->settings.motor.counts_per_turn);
    const bool beyond = profile->lag_window_units != UINT32_MAX &&
                        lag_rad > (float)profile->lag_window_units * axis->config->rad_per_unit;
    self->lags = svl_lasts(&self->lagging_periods, beyond, profile->lag_s);
}

void svl_cia402_restart_position(struct svl_cia402 *self, struct svl_axis *axis,
                                 const struct svl_commands *commands)
{
    self->homing = (struct svl_homing_mode){0};
    if (axis->config->settings.profile.adds_home_offset) {
        const uint32_t units = (uint32_t)commands->home_offset_units;
        axis->origin.offset_units = (int32_t)(axis->config->direction < 0 ? -units : units);
    }
}

void svl_cia402_step(struct svl_cia402 *self, struct svl_axis *axis,
                     const struct svl_commands *commands)
{
    const uint16_t controlword = (uint16_t)commands->controlword;
    const bool start_rose = (controlword & ~self->states.controlword & SVL_CONTROL_START) != 0;
    svl_states_step(&self->states, axis, controlword);
    choose_mode(self, axis, commands->mode);
    self->states.mode = self->mode;
    self->sidelined = false;

    const bool enabled = self->states.state == SVL_OPERATION_ENABLED;
    const bool operating = enabled && axis->power.state == SVL_AXIS_RUNNING;
    const bool enabling = enabled || (self->states.state == SVL_SWITCHED_ON &&
                                      (controlword & SVL_CONTROL_ENABLE_OPERATION) != 0);
    self->start_waits = enabling && (self->start_waits || start_rose);
    if (!operating || self->mode != SVL_PROFILE_HOMING) {
        svl_homing_mode_rest(&self->homing, axis);
    }
    if (!enabling && start_rose && self->mode == SVL_PROFILE_HOMING) {
        svl_homing_mode_start_disabled(&self->homing, axis, commands);
    }
    axis->passing_causes |=
        svl_cause_if(SVL_CAUSE_BAD_MODE, enabled && self->mode == SVL_PROFILE_NO_MODE);
    watch_lag(self, axis);

    axis->demand.bounds = bounds_of(self, axis, commands);
    axis->demand.order = resting_order(self, axis, commands);
    const struct svl_mode_report report =
        operating ? operate(self, axis, commands) : stand_by(self, axis);

    const bool reached = svl_lasts(&self->on_target_periods, report.on_target, report.settle_s);
    self->mode_bits = report.bits | (reached ? SVL_STATUS_TARGET_REACHED : 0);
    self->cycle.began = false;
    mention_unused_offsets(self, axis);
}
