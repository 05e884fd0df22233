/* The background's half of manual control: judging a request, and turning it into a task. */
#include "firmware/axis/manual.h"

#include <string.h>

/* For a model whose speed ramps are off: a jog by hand should not be a step. */
static const float USUAL_RAMP_S_PER_KRPM = 0.1f;

static bool is_enabled(const struct svl_axis *axis)
{
    atomic_signal_fence(memory_order_seq_cst);
    return axis->demand.enable || svl_power_is_on(&axis->power);
}

static enum svl_manual_refusal take(struct svl_manual *self, const struct svl_axis *axis,
                                    const struct svl_manual_request *request)
{
    if (self->holder != request->who) {
        if (svl_manual_is_held(self)) {
            return SVL_MANUAL_HELD_BY_ANOTHER;
        }
        if (is_enabled(axis)) {
            return SVL_MANUAL_ENABLED_BY_ANOTHER;
        }
        self->holder = request->who;
        if (is_enabled(axis)) { /* a tick came in between */
            self->holder = SVL_OPERATOR_NONE;
            return SVL_MANUAL_ENABLED_BY_ANOTHER;
        }
        self->order = svl_order_hold();
        self->outcome = SVL_OUTCOME_NONE;
        svl_manual_report(axis, SVL_MANUAL_TAKEN, request->who, 0);
    }
    self->leaving = false;
    self->patience_ms = request->lease_ms;
    return SVL_MANUAL_ACCEPTED;
}

static float ramp_rad_s2(float asked_rad_s2, float set_s_per_krpm)
{
    return asked_rad_s2 > 0.0f
               ? asked_rad_s2
               : svl_ramp_rad_s2(set_s_per_krpm > 0.0f ? set_s_per_krpm : USUAL_RAMP_S_PER_KRPM);
}

static void begin(struct svl_manual *self, const struct svl_axis *axis,
                  const struct svl_manual_request *request, enum svl_manual_task task)
{
    const struct svl_speed_settings *speed = &axis->config->settings.speed;
    self->task = task;
    self->outcome = SVL_OUTCOME_NONE;
    self->begun = false;
    self->leg = 0;
    self->cycles = request->cycles;
    self->cycles_done = 0;
    self->gear_remainder = 0;
    self->order = (struct svl_order){
        .speed_rad_s = request->speed_rad_s,
        .acceleration_rad_s2 = ramp_rad_s2(request->acceleration_rad_s2, speed->ramp_up_s_per_krpm),
        .deceleration_rad_s2 =
            ramp_rad_s2(request->acceleration_rad_s2, speed->ramp_down_s_per_krpm),
        .ignores_limits = request->passes_limits,
    };
}

static enum svl_manual_refusal start(struct svl_manual *self, const struct svl_axis *axis,
                                     const struct svl_manual_request *request,
                                     const struct svl_manual_homing *homing)
{
    const struct svl_segment_settings *table = &axis->config->settings.segments;
    switch (request->verb) {
    case SVL_MANUAL_JOG:
        begin(self, axis, request, SVL_TASK_JOG);
        self->jog_left_ms = request->lease_ms;
        break;
    case SVL_MANUAL_RUN_LEGS:
        if (request->leg_count == 0 || request->leg_count > SVL_MAX_LEGS) {
            return SVL_MANUAL_NO_LEGS;
        }
        begin(self, axis, request, SVL_TASK_LEGS);
        memcpy(self->of.legs, request->legs, request->leg_count * sizeof *request->legs);
        self->leg_count = request->leg_count;
        self->relative = request->relative;
        break;
    case SVL_MANUAL_RUN_TABLE:
        if (table->count <= table->first) {
            return SVL_MANUAL_NO_LEGS;
        }
        begin(self, axis, request, SVL_TASK_TABLE);
        self->leg_count = (uint8_t)(table->count - table->first);
        break;
    default:
        if (homing->objection != SVL_HOMING_NO_OBJECTION) {
            return SVL_MANUAL_CANNOT_HOME;
        }
        begin(self, axis, request, SVL_TASK_HOMING);
        self->of.homing = *homing;
        break;
    }
    return SVL_MANUAL_ACCEPTED;
}

static enum svl_manual_refusal obey(struct svl_manual *self, const struct svl_axis *axis,
                                    const struct svl_manual_request *request,
                                    const struct svl_manual_homing *homing)
{
    switch (request->verb) {
    case SVL_MANUAL_RENEW:
        return SVL_MANUAL_ACCEPTED;
    case SVL_MANUAL_ENABLE:
        self->enable = axis->ready;
        return axis->ready ? SVL_MANUAL_ACCEPTED : SVL_MANUAL_NOT_READY;
    case SVL_MANUAL_DISABLE:
    case SVL_MANUAL_RELEASE:
        svl_manual_end_task(self, SVL_OUTCOME_STOPPED);
        self->enable = false;
        self->leaving = request->verb == SVL_MANUAL_RELEASE;
        return SVL_MANUAL_ACCEPTED;
    case SVL_MANUAL_TEACH:
        self->taught_units = request->position_units;
        self->teaches = true;
        return SVL_MANUAL_ACCEPTED;
    default:
        if (!self->enable) {
            return axis->ready ? SVL_MANUAL_NOT_ENABLED : SVL_MANUAL_NOT_READY;
        }
        return svl_axis_emergency_stop(axis) ? SVL_MANUAL_EMERGENCY_STOP
                                             : start(self, axis, request, homing);
    }
}

static enum svl_manual_refusal judge(struct svl_manual *self, const struct svl_axis *axis,
                                     const struct svl_manual_request *request,
                                     const struct svl_manual_homing *homing)
{
    if (request->verb == SVL_MANUAL_TAKE) {
        return take(self, axis, request);
    }
    if (!svl_manual_is_held(self)) {
        return SVL_MANUAL_NOT_HELD;
    }
    if (request->verb == SVL_MANUAL_STOP) {
        svl_manual_end_task(self, SVL_OUTCOME_STOPPED);
        return SVL_MANUAL_ACCEPTED;
    }
    if (self->holder != request->who) {
        return SVL_MANUAL_HELD_BY_ANOTHER;
    }
    return self->leaving ? SVL_MANUAL_NOT_HELD : obey(self, axis, request, homing);
}

enum svl_manual_refusal svl_manual_ask(struct svl_manual *self, const struct svl_axis *axis,
                                       const struct svl_manual_request *request,
                                       const struct svl_manual_homing *homing)
{
    self->editing = true;
    atomic_signal_fence(memory_order_seq_cst);
    const enum svl_manual_refusal refusal = judge(self, axis, request, homing);
    if (self->holder == request->who) {
        self->silent_ms = 0;
    }
    atomic_signal_fence(memory_order_seq_cst);
    self->editing = false;
    return refusal;
}
