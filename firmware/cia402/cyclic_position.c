#include "firmware/cia402/cyclic_position.h"

#include "firmware/base/timebase.h"

static uint32_t periods_of_cycle(const struct svl_mode_context *context)
{
    if (context->cycle.periods != 0) {
        return context->cycle.periods;
    }
    const struct svl_profile_settings *profile = &context->axis->config->settings.profile;
    float periods = (float)profile->period_value * SVL_POSITION_HZ;
    for (int32_t exponent = profile->period_exponent; exponent < 0 && periods >= 1.0f; exponent++) {
        periods *= 0.1f;
    }
    return (uint32_t)svl_round(svl_max(periods, 1.0f));
}

/* Nothing stands between a stale target and the motor, as on any drive. But the log says so. */
static void begin(struct svl_cyclic_position *self, const struct svl_axis *axis, int32_t target)
{
    const int64_t here_counts = axis->pilot.profile.position_counts;
    const int64_t here_units = svl_counts_to_units(axis, here_counts);
    svl_interpolator_start(&self->interpolator, here_counts);
    self->target_units = here_units;

    const int64_t off_by = svl_units_to_counts(axis, svl_unwrap(target, here_units)) - here_counts;
    const int64_t harmless = axis->config->settings.motor.counts_per_turn / 100;
    if ((off_by > harmless || off_by < -harmless) && svl_axis_is_still(axis)) {
        svl_events_post(axis->reporter.events, (struct svl_event){SVL_EVENT_STALE_TARGET,
                                                                  axis->reporter.axis,
                                                                  {target, (int32_t)here_units}});
    }
}

/* One great jump counts as many cycles as it would take to make up. */
static bool is_too_fast(struct svl_cyclic_position *self, const struct svl_mode_context *context,
                        float step_counts, float longest_counts)
{
    const int32_t allowed = context->axis->config->settings.profile.jumps_allowed;
    const bool in_a_row = context->cycle.began && !context->entered;
    self->excess_counts = svl_max(
        (in_a_row ? self->excess_counts : 0.0f) + fabsf(step_counts) - longest_counts, 0.0f);
    self->jumps = self->excess_counts > 0.0f ? (in_a_row ? self->jumps : 0) + 1 : 0;
    return self->jumps > allowed || self->excess_counts > (float)allowed * longest_counts;
}

static void take_target(struct svl_cyclic_position *self, const struct svl_mode_context *context,
                        int32_t target)
{
    struct svl_axis *axis = context->axis;
    const struct svl_axis_config *config = axis->config;
    struct svl_interpolator *interpolator = &self->interpolator;
    const uint32_t periods = periods_of_cycle(context);
    self->target_units = svl_unwrap(target, self->target_units);
    svl_interpolator_aim(interpolator, svl_units_to_counts(axis, self->target_units), periods);

    const float step =
        svl_counts_to_float(interpolator->goal_counts - interpolator->position_counts);
    const float fastest = config->counts_per_rad_s * config->settings.motor.max_speed_rad_s;
    axis->passing_causes |=
        svl_cause_if(SVL_CAUSE_COMMAND_TOO_FAST,
                     interpolator->recovery_cycles == 0 &&
                         is_too_fast(self, context, step, 1.2f * fastest * (float)periods));
}

static struct svl_mode_report follow(struct svl_cyclic_position *self,
                                     const struct svl_mode_context *context, int32_t target,
                                     bool wanted)
{
    const struct svl_axis *axis = context->axis;
    const bool begins = context->entered || !self->following;
    self->following = wanted && !context->halted && !axis->overruled;
    if (!self->following) {
        return (struct svl_mode_report){.on_target = svl_has_stopped(axis)};
    }
    if (begins) {
        begin(self, axis, target);
    }
    if (context->cycle.began && context->cycle.missed) {
        svl_interpolator_bridge(&self->interpolator, periods_of_cycle(context));
    } else if (context->cycle.began || begins || target != (int32_t)self->target_units) {
        take_target(self, context, target);
    }

    const struct svl_commands *commands = context->commands;
    struct svl_order *order = context->order;
    const struct svl_inverted_offsets *inverted = &axis->config->inverted_offsets;
    order->kind = SVL_ORDER_FOLLOW;
    order->position_counts = svl_interpolator_step(&self->interpolator);
    order->speed_offset_rad_s = svl_inverted_if(
        inverted->speed_in_csp, svl_to_rad_s(axis, commands->velocity_offset_units_s));
    order->torque_offset_pu = svl_inverted_if(inverted->torque_in_csp, commands->torque_offset_pu);
    return (struct svl_mode_report){
        .on_target = svl_is_near(axis, self->interpolator.target_counts),
        .settle_s = axis->config->settings.position.window_s,
        .bits = axis->pilot.blocked == 0 ? SVL_STATUS_FOLLOWING : 0,
    };
}

struct svl_mode_report svl_cyclic_position_step(struct svl_cyclic_position *self,
                                                const struct svl_mode_context *context)
{
    const struct svl_commands *commands = context->commands;
    const uint32_t sum =
        (uint32_t)commands->target_units + (uint32_t)commands->position_offset_units;
    if (!context->axis->config->settings.profile.buffers_target || context->entered ||
        context->cycle.periods == 0) {
        self->due_units = (int32_t)sum;
        self->buffered_units = (int32_t)sum;
    } else if (context->cycle.began) {
        self->due_units = self->buffered_units;
        self->buffered_units = (int32_t)sum;
    }
    return follow(self, context, self->due_units, true);
}

struct svl_mode_report svl_interpolated_position_step(struct svl_cyclic_position *self,
                                                      const struct svl_mode_context *context)
{
    return follow(self, context, context->commands->interpolated_units,
                  (context->controlword & SVL_CONTROL_START) != 0);
}
