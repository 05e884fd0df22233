#include "firmware/cia402/homing_mode.h"

#include "firmware/axis/origin.h"

/* The home offset is either a distance in counts from the origin, or the origin's own name. */
int32_t svl_homing_mode_offset_units(const struct svl_axis *axis,
                                     const struct svl_commands *commands)
{
    return axis->config->settings.profile.adds_home_offset ? commands->home_offset_units : 0;
}

static int64_t offset_counts(const struct svl_axis *axis, const struct svl_commands *commands)
{
    const int32_t units =
        commands->home_offset_units - svl_homing_mode_offset_units(axis, commands);
    return svl_gear_counts(axis->config->gear, svl_position_polarity(axis, units));
}

enum svl_homing_objection svl_homing_mode_judge(const struct svl_axis *axis,
                                                const struct svl_commands *commands)
{
    const int32_t method = commands->homing_method;
    const bool lacks_speed =
        ((method & SVL_HOME_MARK_MASK) != SVL_HOME_HERE && commands->homing_fast_units_s == 0.0f) ||
        (method != SVL_HOME_HERE && commands->homing_slow_units_s == 0.0f);
    if (svl_axis_needs_no_homing(axis)) {
        return SVL_HOMING_ABSOLUTE;
    }
    return lacks_speed && axis->config->settings.homing.needs_speeds ? SVL_HOMING_NO_SPEED
                                                                     : SVL_HOMING_NO_OBJECTION;
}

static void refuse(struct svl_homing_mode *self, const struct svl_axis *axis,
                   enum svl_homing_objection objection)
{
    *self = (struct svl_homing_mode){.error = svl_cause_if(SVL_CAUSE_HOMING_SETUP, true)};
    svl_report(axis->reporter, SVL_EVENT_HOMING_REFUSED, (int32_t)objection);
}

struct svl_homing_plan svl_homing_mode_plan(const struct svl_axis *axis,
                                            const struct svl_commands *commands)
{
    struct svl_homing_plan plan = svl_axis_homing_plan(axis);
    plan.method = commands->homing_method;
    plan.fast_rad_s = svl_to_rad_s(axis, commands->homing_fast_units_s);
    plan.slow_rad_s = svl_to_rad_s(axis, commands->homing_slow_units_s);
    plan.acceleration_rad_s2 =
        svl_to_rad_s2(axis, commands->homing_acceleration_units_s2, INFINITY);
    plan.offset_counts = offset_counts(axis, commands);
    return plan;
}

static void start(struct svl_homing_mode *self, const struct svl_mode_context *context)
{
    struct svl_axis *axis = context->axis;
    const struct svl_commands *commands = context->commands;
    struct svl_homing_plan plan = svl_homing_mode_plan(axis, commands);
    plan.acceleration_rad_s2 = context->order->acceleration_rad_s2; /* within the master's limit */

    enum svl_homing_objection objection = svl_homing_mode_judge(axis, commands);
    if (objection == SVL_HOMING_NO_OBJECTION) {
        objection = svl_axis_home(axis, &plan);
    }
    if (objection != SVL_HOMING_NO_OBJECTION) {
        refuse(self, axis, objection);
        return;
    }
    *self = (struct svl_homing_mode){.busy = true,
                                     .offset_units = svl_homing_mode_offset_units(axis, commands)};
}

void svl_homing_mode_start_disabled(struct svl_homing_mode *self, struct svl_axis *axis,
                                    const struct svl_commands *commands)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const bool can = commands->homing_method == SVL_HOME_HERE && settings->profile.homes_unpowered;
    if (!can && !settings->homing.needs_enable) {
        return;
    }
    const enum svl_homing_objection objection =
        can ? svl_homing_mode_judge(axis, commands) : SVL_HOMING_NOT_ENABLED;
    if (objection != SVL_HOMING_NO_OBJECTION) {
        refuse(self, axis, objection);
        return;
    }
    svl_axis_set_position(axis, offset_counts(axis, commands));
    axis->origin.offset_units = svl_homing_mode_offset_units(axis, commands);
    *self = (struct svl_homing_mode){.attained = true};
}

static void notice_end(struct svl_homing_mode *self, struct svl_axis *axis)
{
    const enum svl_homing_state state = axis->homing.state;
    if (self->busy && !svl_homing_busy(&axis->homing)) {
        if (state == SVL_HOMING_DONE) {
            axis->origin.offset_units = self->offset_units;
        }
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

uint16_t svl_homing_mode_bits(const struct svl_homing_mode *self, const struct svl_axis *axis)
{
    return (self->attained || svl_axis_needs_no_homing(axis) ? SVL_STATUS_HOMING_ATTAINED : 0) |
           (self->error != 0 ? SVL_STATUS_HOMING_ERROR : 0);
}

struct svl_mode_report svl_homing_mode_step(struct svl_homing_mode *self,
                                            const struct svl_mode_context *context)
{
    struct svl_axis *axis = context->axis;
    const bool wanted = (context->controlword & SVL_CONTROL_START) != 0;
    const bool runs_on = self->busy && (axis->homing.plan.method & SVL_HOME_RUNS_ON) != 0;
    if ((self->was_wanted && !wanted) || context->entered) {
        self->error = 0;
    }
    if (!(wanted || runs_on) || context->halted) {
        svl_homing_mode_rest(self, axis);
    } else if (context->started && !runs_on) {
        start(self, context);
    }
    notice_end(self, axis);
    self->was_wanted = wanted;
    axis->passing_causes |= self->error; /* so that a warning for it lasts as long as the bit */
    return (struct svl_mode_report){
        .on_target = !self->busy && (self->attained || svl_has_stopped(axis)),
        .bits = svl_homing_mode_bits(self, axis),
    };
}
