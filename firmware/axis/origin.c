#include "firmware/axis/origin.h"

static void move_origin(struct svl_axis *self, int64_t counts)
{
    self->origin =
        (struct svl_origin){.counts = counts, .is_set = true, .changes = self->origin.changes + 1};
}

void svl_axis_set_position(struct svl_axis *self, int64_t counts)
{
    /* An axis that holds a position stands, on average, on its command. */
    const int64_t here = svl_axis_in_position(self) ? self->cascade.reference.position_counts
                                                    : self->feedback.position_counts;
    move_origin(self, here - counts);
    self->homed_output = true;
    svl_report(self->reporter, SVL_EVENT_HOMED, 0);
}

void svl_axis_place_first_origin(struct svl_axis *self)
{
    const struct svl_position_settings *position = &self->config->settings.position;
    if (position->starts_at_zero) {
        self->origin.counts = self->feedback.position_counts;
        self->origin.is_set = false;
    } else if (svl_axis_needs_no_homing(self)) {
        self->origin.counts = 0;
        self->origin.is_set = true;
    } else if (!self->origin.is_set && position->start_origin_counts != 0) {
        self->origin.counts = position->start_origin_counts;
    }
}

void svl_axis_restart_position(struct svl_axis *self)
{
    svl_feedback_retake(&self->feedback, self->config);
    self->origin = (struct svl_origin){.changes = self->origin.changes};
    svl_axis_place_first_origin(self);
}

static struct svl_homing_inputs homing_inputs(const struct svl_axis *self)
{
    /* A window too narrow to settle in must not keep homing from ending. */
    const struct svl_axis_settings *settings = &self->config->settings;
    const bool near = svl_axis_in_position(self) ||
                      svl_axis_follows_within(self, 2 + settings->motor.counts_per_turn / 4096);
    return (struct svl_homing_inputs){
        .position_counts = self->feedback.position_counts,
        .functions = self->functions,
        .pressing = svl_is_pressing(&self->cascade, self->speed_rad_s),
        .settled = self->pilot.arrived && near && fabsf(self->pilot.smoother.held_counts) < 1.0f &&
                   svl_averager_held_counts(&self->averager) == 0,
        .blocked = self->pilot.blocked != 0,
    };
}

struct svl_homing_plan svl_axis_homing_plan(const struct svl_axis *self)
{
    const struct svl_axis_config *config = self->config;
    const struct svl_homing_settings *homing = &config->settings.homing;
    return (struct svl_homing_plan){
        .method = homing->method,
        .fast_rad_s = homing->fast_rad_s,
        .slow_rad_s = homing->slow_rad_s,
        .acceleration_rad_s2 = svl_ramp_rad_s2(homing->ramp_s_per_krpm),
        .timeout_s = homing->timeout_s,
        .hard_stop_torque_pu = homing->hard_stop_torque_pu,
        .offset_counts = svl_gear_counts(config->gear, homing->offset_units),
        .move_by_offset = homing->move_by_offset,
        .stop_at_limit = homing->stop_at_limit,
        .counts_per_turn = config->settings.motor.counts_per_turn,
    };
}

enum svl_homing_objection svl_axis_home(struct svl_axis *self, const struct svl_homing_plan *plan)
{
    const enum svl_homing_objection objection = svl_homing_judge(plan, self->assigned_functions);
    if (objection != SVL_HOMING_NO_OBJECTION) {
        self->passing_causes |= svl_cause_if(SVL_CAUSE_HOMING_SETUP, true);
        return objection;
    }
    const struct svl_homing_inputs inputs = homing_inputs(self);
    svl_homing_search(&self->homing, plan, &inputs);
    self->passing_causes |=
        svl_cause_if(SVL_CAUSE_HOMING_FAILED, self->homing.state == SVL_HOMING_FAILED);
    self->homed_output = false;
    self->returned_output = false;
    return SVL_HOMING_NO_OBJECTION;
}

void svl_axis_return_home(struct svl_axis *self, const struct svl_homing_plan *plan)
{
    svl_homing_return(&self->homing, plan, self->feedback.position_counts, self->origin.counts);
    self->returned_output = false;
}

void svl_axis_cancel_homing(struct svl_axis *self)
{
    if (svl_homing_busy(&self->homing)) {
        self->homing.state = SVL_HOMING_IDLE;
    }
}

struct svl_order svl_axis_step_homing(struct svl_axis *self)
{
    const struct svl_homing_inputs inputs = homing_inputs(self);
    const struct svl_order order = svl_homing_step(&self->homing, &inputs);
    const enum svl_homing_state state = self->homing.state;
    self->passing_causes |= svl_cause_if(SVL_CAUSE_HOMING_FAILED, state == SVL_HOMING_FAILED) |
                            svl_cause_if(SVL_CAUSE_HOMING_SETUP, state == SVL_HOMING_CONFLICT);
    if (state == SVL_HOMING_DONE) {
        if (!self->homing.returning && self->config->settings.homing.adds_offset) {
            move_origin(self, self->origin.counts - self->homing.plan.offset_counts);
        } else if (!self->homing.returning || self->homing.origin_counts != self->origin.counts) {
            move_origin(self, self->homing.origin_counts);
        }
        *(self->homing.returning ? &self->returned_output : &self->homed_output) = true;
        svl_report(self->reporter, SVL_EVENT_HOMED, 0);
    }
    return order;
}
