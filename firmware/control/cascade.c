#include "firmware/control/cascade.h"

#include "firmware/base/timebase.h"

/* The current loop's prediction feeds on itself, and would grow without bound from about 0.6 rad a
 * tick. Only a wrong number of pole pairs gets there. */
static const float FASTEST_RAD_S = 0.5f / SVL_TICK_S;

/* Driving torque fades out over this much above the maximum speed, well short of the overspeed
 * trip, so that the overshoot of a step to that speed is no fault. */
static const float FADE_SHARE = 0.1f;

void svl_cascade_gains_derive(struct svl_cascade_gains *self,
                              const struct svl_axis_settings *settings,
                              const struct svl_stage_data *stage)
{
    const struct svl_motor_data *motor = &settings->motor;
    const float direction =
        settings->operation.reverse != settings->operation.swapped_phases ? -1.0f : 1.0f;
    svl_shaper_gains_derive(&self->shaper, settings);
    svl_compensation_gains_derive(&self->compensation, settings);
    self->counts_per_rad = (float)motor->counts_per_turn / SVL_TWO_PI;
    svl_position_gains_derive(&self->position, settings);
    svl_speed_gains_derive(&self->speed, settings);
    svl_switching_gains_derive(&self->switching, settings);
    svl_current_gains_derive(&self->current, settings, stage->dead_time_s);
    self->electrical_per_mechanical = direction * (float)motor->pole_pairs;
    self->current_a_per_nm =
        direction * SVL_SQRT2 * motor->rated_current_a / motor->rated_torque_nm;
    self->peak_current_a = SVL_SQRT2 * svl_min(motor->peak_current_a, stage->peak_current_a);
    if (settings->torque.peak_nm > 0.0f) {
        self->peak_current_a =
            svl_min(self->peak_current_a, settings->torque.peak_nm * fabsf(self->current_a_per_nm));
    }
    self->max_speed_rad_s = motor->max_speed_rad_s;
    svl_weakening_gains_derive(&self->weakening, settings, &self->current, self->peak_current_a);
}

static float driving_share(float speed_rad_s, float max_speed_rad_s)
{
    const float excess_rad_s = fabsf(speed_rad_s) - max_speed_rad_s;
    if (excess_rad_s <= 0.0f || max_speed_rad_s <= 0.0f) {
        return 1.0f;
    }
    return svl_max(1.0f - excess_rad_s / (FADE_SHARE * max_speed_rad_s), 0.0f);
}

static struct svl_range torque_limit(const struct svl_cascade *self,
                                     const struct svl_cascade_gains *gains, float link_v)
{
    const float nm_per_a = 1.0f / fabsf(gains->current_a_per_nm);
    const float d_a = self->current.reference_a.d;
    const float peak_a = d_a == 0.0f
                             ? gains->peak_current_a
                             : sqrtf(gains->peak_current_a * gains->peak_current_a - d_a * d_a);
    const float driving_nm =
        nm_per_a * peak_a * driving_share(self->speed.speed_rad_s, gains->max_speed_rad_s);
    const float braking_nm =
        nm_per_a * svl_braking_current_a(&gains->current, svl_cascade_electrical_rad_s(self, gains),
                                         link_v, d_a, peak_a);
    const bool forward = self->speed.speed_rad_s > 0.0f;
    const struct svl_range wanted = self->reference.torque_limit_nm;
    return (struct svl_range){svl_max(wanted.low, forward ? -braking_nm : -driving_nm),
                              svl_min(wanted.high, forward ? driving_nm : braking_nm)};
}

static struct svl_shaped shape(struct svl_cascade *self, const struct svl_cascade_gains *gains)
{
    if (self->reference.loop == SVL_LOOP_POSITION && gains->shaper.active) {
        return svl_shaper_step(&self->shaper, &gains->shaper, self->reference.speed_rad_s);
    }
    self->shaper = (struct svl_shaper){0};
    return (struct svl_shaped){.speed_rad_s = self->reference.speed_rad_s};
}

static void switch_gains(struct svl_cascade *self, const struct svl_cascade_gains *gains)
{
    const enum svl_loop loop = self->reference.loop;
    const enum svl_switch_rule_number rule = loop == SVL_LOOP_POSITION ? SVL_RULE_OF_POSITION
                                             : loop == SVL_LOOP_SPEED  ? SVL_RULE_OF_SPEED
                                                                       : SVL_RULE_OF_TORQUE;
    if (svl_switching_is_idle(&self->switching, &gains->switching.rule[rule], self->gain_input)) {
        return;
    }
    const struct svl_switch_facts facts = {
        .rule = rule,
        .input = self->gain_input,
        .in_position = self->in_position,
        .command_rad_s = self->reference.speed_rad_s,
        .speed_rad_s = self->speed.speed_rad_s,
        .torque_nm = self->speed.torque_nm,
        .error_counts = svl_counts_to_float(self->following_error_counts),
    };
    svl_switching_step(&self->switching, &gains->switching, &gains->speed.first, &facts);
}

void svl_cascade_position_step(struct svl_cascade *self, const struct svl_cascade_gains *gains,
                               int64_t position_counts, uint32_t turn_phase, float link_v)
{
    const struct svl_reference *reference = &self->reference;
    const struct svl_shaped shaped = shape(self, gains);
    switch_gains(self, gains);
    svl_position_loop_anticipate(&self->position, &gains->position, shaped.speed_rad_s,
                                 reference->speed_offset_rad_s, reference->torque_nm);
    svl_weakening_step(&self->current, &gains->weakening, link_v);
    self->torque_limit_nm = torque_limit(self, gains, link_v);
    self->known_load_nm =
        svl_known_load_nm(&self->compensation, &gains->compensation, shaped.speed_rad_s,
                          self->speed.speed_rad_s, turn_phase);
    self->model_torque_nm = shaped.torque_feedforward_nm;

    float speed_rad_s = reference->speed_rad_s + reference->speed_offset_rad_s;
    self->following_error_counts = 0;
    if (reference->loop == SVL_LOOP_POSITION) {
        self->following_error_counts = reference->position_counts - position_counts;
        const float error_counts = svl_counts_to_float(self->following_error_counts) -
                                   shaped.held_rad * gains->counts_per_rad;
        const float switched_rad_s =
            self->switching.position_share * gains->switching.extra_rad_s_per_count * error_counts;
        speed_rad_s = svl_position_loop_speed(&self->position, &gains->position, error_counts) +
                      switched_rad_s + shaped.speed_feedforward_rad_s +
                      (gains->position.adds_speed_offset ? reference->speed_offset_rad_s : 0.0f);
    }
    self->speed_command_rad_s =
        svl_clamp(speed_rad_s, reference->speed_limit_rad_s.low, reference->speed_limit_rad_s.high);
}

void svl_cascade_speed_step(struct svl_cascade *self, const struct svl_cascade_gains *gains,
                            float moved_counts)
{
    const struct svl_reference *reference = &self->reference;
    const struct svl_pi_gains *pi =
        self->switching.replaces_first ? &self->switching.in_force : &gains->speed.first;
    svl_speed_loop_measure(&self->speed, &gains->speed, pi, moved_counts);
    self->field_rad_s =
        svl_clamp(svl_cascade_electrical_rad_s(self, gains), -FASTEST_RAD_S, FASTEST_RAD_S);
    const float observed_nm =
        svl_observed_load_nm(&self->compensation, &gains->compensation,
                             self->speed.torque_nm - self->known_load_nm, self->speed.speed_rad_s);
    if (reference->loop == SVL_LOOP_TORQUE) {
        svl_speed_loop_guard(&self->speed, &gains->speed, reference->torque_nm,
                             reference->speed_limit_rad_s, self->torque_limit_nm);
    } else if (reference->loop != SVL_LOOP_NONE) {
        const float offset_nm = gains->position.adds_torque_offset ? reference->torque_nm : 0.0f;
        const float feedforward_nm = offset_nm + self->position.torque_feedforward_nm +
                                     self->model_torque_nm + self->known_load_nm + observed_nm;
        svl_speed_loop_follow(&self->speed, &gains->speed,
                              self->speed_command_rad_s + self->injection.speed_rad_s,
                              feedforward_nm, self->torque_limit_nm, self->current.voltage_limited);
    }
}

void svl_cascade_rest(struct svl_cascade *self)
{
    self->reference = (struct svl_reference){.loop = SVL_LOOP_NONE};
    self->switching = (struct svl_switching){0};
    self->shaper = (struct svl_shaper){0};
    self->compensation = (struct svl_compensation){.last_speed_rad_s = self->speed.speed_rad_s};
    self->known_load_nm = 0.0f;
    self->position = (struct svl_position_loop){0};
    svl_speed_loop_rest(&self->speed);
    svl_current_loop_rest(&self->current);
    self->following_error_counts = 0;
    self->speed_command_rad_s = 0.0f;
}
