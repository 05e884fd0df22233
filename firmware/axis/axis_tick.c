/* The fast path of an axis: from a sample to the duties. */
#include "firmware/axis/axis.h"
#include "firmware/axis/limits.h"
#include "firmware/base/timebase.h"

enum {
    TICKS_PER_SPEED = SVL_TICK_HZ / SVL_SPEED_HZ,
    TICKS_PER_POSITION = SVL_TICK_HZ / SVL_POSITION_HZ,
};

static void trip(struct svl_axis *self, enum svl_cause cause)
{
    self->passing_causes |= svl_cause_if(cause, true);
    self->tripped = true;
}

/* These cannot wait for the next millisecond. */
static void trip_if_need_be(struct svl_axis *self, const struct svl_axis_sample *sample,
                            struct svl_alpha_beta current_a)
{
    const float square_a2 = current_a.alpha * current_a.alpha + current_a.beta * current_a.beta;
    if (sample->bridge_tripped) {
        trip(self, SVL_CAUSE_SHORT_CIRCUIT);
    } else if (square_a2 > self->config->trip_current_a2) {
        trip(self, SVL_CAUSE_OVERCURRENT);
    }
    if (svl_feedback_lost(&self->feedback)) {
        trip(self, SVL_CAUSE_ENCODER_SILENT);
    }
}

static void average_command(struct svl_axis *self)
{
    const struct svl_axis_config *config = self->config;
    struct svl_averager *averager = &self->averager;
    struct svl_reference *reference = &self->cascade.reference;
    /* A new length waits for a rest, since it would drop what is held back. */
    if (reference->loop != SVL_LOOP_POSITION ||
        (averager->length != config->averaging_periods && averager->held_count_periods == 0)) {
        svl_averager_restart(averager, config->averaging_periods);
    } else if (averager->length > 1) {
        const float step_counts = reference->speed_rad_s * config->counts_per_rad_s;
        reference->speed_rad_s =
            svl_averager_step(averager, step_counts) / config->counts_per_rad_s;
        reference->position_counts -= svl_averager_held_counts(averager);
    }
}

/* Homing looks for marks on the shaft, so it goes without. */
static void compensate_backlash(struct svl_axis *self)
{
    const struct svl_axis_config *config = self->config;
    const struct svl_reference *reference = &self->cascade.reference;
    if (reference->loop == SVL_LOOP_POSITION &&
        (config->backlash_counts != 0.0f || self->backlash.whole_counts != 0)) {
        const float direction = svl_homing_busy(&self->homing)
                                    ? -1.0f
                                    : config->backlash_direction * reference->speed_rad_s;
        self->feedback.position_counts -= svl_backlash_step(
            &self->backlash, direction, config->backlash_counts, config->backlash_gain);
    }
}

static void run_position_loop(struct svl_axis *self, float link_v)
{
    const struct svl_torque_settings *torque = &self->config->settings.torque;
    const struct svl_bounds bounds =
        svl_chosen_bounds(torque, self->demand.bounds, self->functions);
    const struct svl_pilot_inputs inputs = {
        .config = self->config,
        .order = self->overruled ? &self->order : &self->demand.order,
        .bounds = &bounds,
        .selected_speed_rad_s =
            svl_selected_speed_limit_rad_s(torque, self->functions, self->assigned_functions),
        .travel = &self->travel,
        .position_counts = self->feedback.position_counts,
        .torque_ceiling_pu = self->protection.derated ? 1.0f : INFINITY,
    };
    svl_pilot_step(&self->pilot, &self->cascade, &inputs);
    average_command(self);
    self->cascade.gain_input = (self->functions & SVL_BIT(SVL_INPUT_SWITCH_GAINS)) != 0;
    self->cascade.in_position = svl_axis_in_position(self);
    svl_cascade_position_step(&self->cascade, &self->config->gains, inputs.position_counts,
                              svl_feedback_turn_phase(&self->feedback, self->config), link_v);
}

void svl_axis_tick(struct svl_axis *self, uint32_t tick, const struct svl_axis_sample *sample,
                   float link_v, struct svl_axis_actuation *actuation)
{
    const struct svl_cascade_gains *gains = &self->config->gains;
    struct svl_feedback *feedback = &self->feedback;
    struct svl_cascade *cascade = &self->cascade;

    svl_feedback_measure(feedback, self->config, sample);
    const struct svl_sincos angle =
        svl_sincos(cascade->injection.sets_phase ? cascade->injection.phase : feedback->phase);
    const struct svl_alpha_beta current_a =
        svl_clarke(feedback->current_u_a, feedback->current_v_a);
    svl_current_loop_measure(&cascade->current, &gains->current, current_a, angle);

    if (svl_power_is_on(&self->power)) {
        trip_if_need_be(self, sample, current_a);
    }
    const bool powered = svl_power_is_on(&self->power) && !self->tripped;
    if (powered && tick % TICKS_PER_POSITION == 0) {
        compensate_backlash(self);
        run_position_loop(self, link_v);
    }
    if (tick % TICKS_PER_SPEED == 0) {
        svl_cascade_speed_step(cascade, gains, feedback->moved_counts);
        self->moved_counts += feedback->moved_counts;
        feedback->moved_counts = 0.0f;
    }

    /* The timer holds stale duties for a tick, so the gates wait until the loop has run. */
    const bool gates_on = powered && cascade->reference.loop != SVL_LOOP_NONE;
    actuation->gates_on = gates_on;
    actuation->dynamic_brake = self->power.dynamic_brake;
    actuation->brake_released = self->power.brake_released;
    actuation->encoder_request = (uint8_t)self->encoder_request;
    if (powered) {
        svl_cascade_ask_for_current(cascade, gains);
        svl_current_loop_step(&cascade->current, &gains->current, angle, cascade->field_rad_s,
                              link_v, actuation->duty);
    } else {
        actuation->duty[0] = actuation->duty[1] = actuation->duty[2] = 0.5f;
    }
    if (!gates_on) {
        svl_current_loop_rest(&cascade->current);
    }
    if (self->encoder_request == SVL_ENCODER_CLEAR_TURNS) {
        svl_feedback_restart(feedback);
        self->backlash = (struct svl_backlash){0};
    }
    self->encoder_request = SVL_ENCODER_READ;
}
