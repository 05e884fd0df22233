#include "firmware/cia402/velocity_torque.h"

static struct svl_mode_report run(const struct svl_mode_context *context, float units_s)
{
    const struct svl_axis *axis = context->axis;
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    const float speed_rad_s = svl_velocity_polarity(axis, svl_to_rad_s(axis, units_s));
    if (!context->halted) {
        context->order->kind = SVL_ORDER_SPEED;
        context->order->speed_rad_s = speed_rad_s;
    }
    const float window_rad_s = svl_max(profile->velocity_window_rad_s,
                                       svl_to_rad_s(axis, profile->velocity_window_units_s));
    return (struct svl_mode_report){
        .on_target = fabsf(axis->speed_rad_s - speed_rad_s) <= window_rad_s,
        .settle_s = profile->velocity_window_s,
    };
}

static struct svl_mode_report push(const struct svl_mode_context *context, float master_pu)
{
    const struct svl_axis *axis = context->axis;
    const float torque_pu = svl_torque_polarity(axis, master_pu);
    if (!context->halted) {
        context->order->kind = SVL_ORDER_TORQUE;
        context->order->torque_pu = torque_pu;
    }
    const struct svl_speed_loop *loop = &axis->cascade.speed;
    const bool given = axis->cascade.reference.loop == SVL_LOOP_TORQUE &&
                       axis->pilot.torque_pu == torque_pu && !loop->torque_limited;
    return (struct svl_mode_report){
        .on_target = axis->config->settings.profile.torque_reached_by_threshold
                         ? axis->gauges.torque_reached
                         : given,
    };
}

static uint16_t following_bit(const struct svl_mode_context *context)
{
    const struct svl_axis *axis = context->axis;
    return context->halted || axis->overruled || axis->pilot.blocked != 0 ? 0
                                                                          : SVL_STATUS_FOLLOWING;
}

struct svl_mode_report svl_profile_velocity_step(struct svl_profile_velocity *self,
                                                 const struct svl_mode_context *context)
{
    const struct svl_axis *axis = context->axis;
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    struct svl_mode_report report = run(context, context->commands->target_units_s);

    /* The speed counts as zero until it has been above the threshold for the threshold's time. */
    const float threshold_rad_s = profile->velocity_threshold_units_s > 0.0f
                                      ? svl_to_rad_s(axis, profile->velocity_threshold_units_s)
                                      : axis->config->settings.stop.standstill_rad_s;
    const bool fast = fabsf(axis->speed_rad_s) > threshold_rad_s;
    const bool moves = svl_lasts(&self->fast_periods, fast, profile->velocity_threshold_s);
    report.bits = moves ? 0 : SVL_STATUS_SPEED_ZERO;
    return report;
}

static float shape(struct svl_cyclic_velocity *self, const struct svl_mode_context *context)
{
    const struct svl_axis *axis = context->axis;
    const struct svl_speed_settings *speed = &axis->config->settings.speed;
    if (context->entered || axis->pilot.phase != SVL_PILOT_OBEYING) {
        *self = (struct svl_cyclic_velocity){axis->speed_rad_s, axis->speed_rad_s};
    }
    const float change = context->order->speed_rad_s - self->ramped_rad_s;
    const bool slowing = change * self->ramped_rad_s < 0.0f;
    const float most = SVL_POSITION_PERIOD_S * svl_ramp_rad_s2(slowing ? speed->ramp_down_s_per_krpm
                                                                       : speed->ramp_up_s_per_krpm);
    self->ramped_rad_s += most > 0.0f ? svl_clamp(change, -most, most) : change;
    /* An S-curve delays a ramp by half of its time, and so does this. */
    self->rounded_rad_s = svl_lag(self->rounded_rad_s, self->ramped_rad_s,
                                  svl_lag_gain(0.5f * speed->s_curve_s, SVL_POSITION_PERIOD_S));
    return self->rounded_rad_s;
}

struct svl_mode_report svl_cyclic_velocity_step(struct svl_cyclic_velocity *self,
                                                const struct svl_mode_context *context)
{
    const struct svl_commands *commands = context->commands;
    struct svl_mode_report report =
        run(context, commands->target_units_s + commands->velocity_offset_units_s);
    if (!context->halted) {
        if (context->axis->config->settings.speed.ramps_cyclic_command) {
            context->order->speed_rad_s = shape(self, context);
        }
        context->order->steps = true;
        context->order->torque_offset_pu = svl_inverted_if(
            context->axis->config->inverted_offsets.torque_in_csv, commands->torque_offset_pu);
    }
    report.bits = following_bit(context);
    return report;
}

struct svl_mode_report svl_profile_torque_step(const struct svl_mode_context *context)
{
    return push(context, context->commands->target_torque_pu);
}

struct svl_mode_report svl_cyclic_torque_step(const struct svl_mode_context *context)
{
    const struct svl_commands *commands = context->commands;
    struct svl_mode_report report =
        push(context, commands->target_torque_pu + commands->torque_offset_pu);
    context->order->steps = !context->halted;
    report.bits = following_bit(context);
    return report;
}
