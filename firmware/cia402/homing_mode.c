#include "firmware/cia402/homing_mode.h"

static void start(struct svl_homing_mode *self, const struct svl_mode_context *context)
{
    struct svl_axis *axis = context->axis;
    const struct svl_commands *commands = context->commands;
    struct svl_homing_plan plan = svl_axis_homing_plan(axis);
    plan.method = commands->homing_method;
    plan.fast_rad_s = svl_to_rad_s(axis, commands->homing_fast_units_s);
    plan.slow_rad_s = svl_to_rad_s(axis, commands->homing_slow_units_s);
    plan.acceleration_rad_s2 = context->order->acceleration_rad_s2;
    plan.offset_counts =
        svl_units_to_counts(axis, commands->home_offset_units) - axis->origin.counts;

    const enum svl_homing_objection objection = svl_axis_home(axis, &plan);
    *self = (struct svl_homing_mode){
        .busy = objection == SVL_HOMING_NO_OBJECTION,
        .error = svl_cause_if(SVL_CAUSE_HOMING_SETUP, objection != SVL_HOMING_NO_OBJECTION),
    };
    if (!self->busy) {
        svl_report(axis->reporter, SVL_EVENT_HOMING_REFUSED, (int32_t)objection);
    }
}

static void notice_end(struct svl_homing_mode *self, const struct svl_axis *axis)
{
    const enum svl_homing_state state = axis->homing.state;
    if (self->busy && !svl_homing_busy(&axis->homing)) {
        *self = (struct svl_homing_mode){
            .attained = state == SVL_HOMING_DONE,
            .error = svl_cause_if(SVL_CAUSE_HOMING_FAILED, state == SVL_HOMING_FAILED) |
                     svl_cause_if(SVL_CAUSE_HOMING_SETUP, state == SVL_HOMING_CONFLICT),
        };
    }
}

void svl_homing_mode_rest(struct svl_homing_mode *self, struct svl_axis *axis)
{
    if (self->busy) {
        svl_axis_cancel_homing(axis);
        notice_end(self, axis);
    }
}

void svl_homing_mode_set_here(struct svl_homing_mode *self, struct svl_axis *axis,
                              const struct svl_commands *commands)
{
    if (commands->homing_method == SVL_HOME_HERE &&
        axis->config->settings.profile.homes_unpowered) {
        svl_axis_set_position(axis, svl_units_to_counts(axis, commands->home_offset_units) -
                                        axis->origin.counts);
        *self = (struct svl_homing_mode){.attained = true};
    }
}

uint16_t svl_homing_mode_bits(const struct svl_homing_mode *self)
{
    return (self->attained ? SVL_STATUS_HOMING_ATTAINED : 0) |
           (self->error != 0 ? SVL_STATUS_HOMING_ERROR : 0);
}

struct svl_mode_report svl_homing_mode_step(struct svl_homing_mode *self,
                                            const struct svl_mode_context *context)
{
    struct svl_axis *axis = context->axis;
    const bool wanted = (context->controlword & SVL_CONTROL_START) != 0;
    if (!wanted || context->entered) {
        self->error = 0;
    }
    if (!wanted || context->halted) {
        svl_homing_mode_rest(self, axis);
    } else if (context->started) {
        start(self, context);
    }
    notice_end(self, axis);
    axis->passing_causes |= self->error; /* so that a warning for it lasts as long as the bit */
    return (struct svl_mode_report){
        .on_target = !self->busy && (self->attained || svl_has_stopped(axis)),
        .bits = svl_homing_mode_bits(self),
    };
}
