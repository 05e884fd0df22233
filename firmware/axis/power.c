#include "firmware/axis/power.h"

#include "firmware/base/maths.h"

static const float STILL_S = 0.01f;
static const float GIVE_UP_S = 5.0f; /* on a stop that a load keeps from ending */

static bool has_lasted(const struct svl_power *self, float time_s)
{
    return (float)self->elapsed_ms + 0.5f >= time_s * 1000.0f;
}

static bool is_still(const struct svl_power_inputs *inputs)
{
    return fabsf(inputs->speed_rad_s) < inputs->settings->stop.standstill_rad_s;
}

static enum svl_axis_state begin_stop(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    self->stop = inputs->stop;
    if (inputs->must_cut) {
        return SVL_AXIS_COASTING;
    }
    if (inputs->has_brake && is_still(inputs)) {
        return SVL_AXIS_ENGAGING;
    }
    return svl_stop_needs_power(inputs->stop) ? SVL_AXIS_STOPPING : SVL_AXIS_COASTING;
}

/* A holding brake is not made to stop a turning motor, so it waits, but not for ever. */
static void engage_when_due(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    const struct svl_brake_settings *brake = &inputs->settings->brake;
    const bool ramping =
        self->state == SVL_AXIS_STOPPING && svl_stop_method(self->stop) >= SVL_STOP_RAMP;
    const bool is_late = (float)self->unwanted_ms + 0.5f >= brake->engage_latest_s * 1000.0f;
    if (fabsf(inputs->speed_rad_s) < brake->engage_rad_s ||
        ((!ramping || inputs->reference_at_rest) && is_late)) {
        self->brake_released = false;
    }
}

static enum svl_axis_state starting(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    const bool started =
        inputs->calibrated && has_lasted(self, inputs->settings->operation.start_delay_s);
    return started ? SVL_AXIS_OFF : SVL_AXIS_STARTING;
}

static enum svl_axis_state off(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    self->stop = inputs->stop;
    const float lead_s = inputs->has_brake ? inputs->settings->brake.lead_s : 0.0f;
    const bool may_start = inputs->wanted && (!inputs->needs_rest || is_still(inputs));
    self->brake_released = may_start && lead_s > 0.0f;
    return svl_persists(&self->wanted_ms, may_start, lead_s) ? SVL_AXIS_ENERGISING : SVL_AXIS_OFF;
}

static enum svl_axis_state energising(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    if (!inputs->wanted) {
        return begin_stop(self, inputs);
    }
    if (!has_lasted(self, inputs->settings->operation.energise_s)) {
        return SVL_AXIS_ENERGISING;
    }
    self->brake_released = true;
    return inputs->has_brake ? SVL_AXIS_RELEASING : SVL_AXIS_RUNNING;
}

static enum svl_axis_state releasing(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    if (!inputs->wanted) {
        return begin_stop(self, inputs);
    }
    return has_lasted(self, inputs->settings->brake.release_s) ? SVL_AXIS_RUNNING
                                                               : SVL_AXIS_RELEASING;
}

static enum svl_axis_state running(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    return inputs->wanted ? SVL_AXIS_RUNNING : begin_stop(self, inputs);
}

static enum svl_axis_state stopping(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    /* A stop runs to its end, but a fault on the way may call for another. */
    if (!inputs->wanted) {
        self->stop = inputs->stop;
    }
    if (inputs->must_cut || !svl_stop_needs_power(self->stop)) {
        return SVL_AXIS_COASTING;
    }
    if (inputs->has_brake && inputs->faulted && inputs->settings->brake.needs_powered_stop) {
        return inputs->reference_at_rest ? SVL_AXIS_ENGAGING : SVL_AXIS_STOPPING;
    }
    engage_when_due(self, inputs);
    const float overlap_s = inputs->settings->brake.engage_turning_s;
    if (inputs->has_brake && overlap_s > 0.0f && !inputs->faulted) {
        return svl_persists(&self->engaged_ms, !self->brake_released, overlap_s)
                   ? SVL_AXIS_COASTING
                   : SVL_AXIS_STOPPING;
    }
    const bool rests = inputs->reference_at_rest;
    const float hold_s = inputs->faulted ? inputs->settings->stop.fault_hold_s : 0.0f;
    const bool stopped =
        svl_persists(&self->still_ms, rests && is_still(inputs), svl_max(hold_s, STILL_S));
    if (stopped || svl_persists(&self->rested_ms, rests, GIVE_UP_S + hold_s)) {
        return inputs->has_brake ? SVL_AXIS_ENGAGING : SVL_AXIS_COASTING;
    }
    return SVL_AXIS_STOPPING;
}

static enum svl_axis_state engaging(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    const bool over = inputs->must_cut || has_lasted(self, inputs->settings->brake.engage_s);
    return over ? SVL_AXIS_COASTING : SVL_AXIS_ENGAGING;
}

static enum svl_axis_state coasting(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    if (inputs->wanted && !inputs->needs_rest) {
        return SVL_AXIS_ENERGISING;
    }
    self->stop = inputs->stop;
    engage_when_due(self, inputs);
    return is_still(inputs) && !self->brake_released ? SVL_AXIS_OFF : SVL_AXIS_COASTING;
}

static enum svl_axis_state (*const STATES[])(struct svl_power *,
                                             const struct svl_power_inputs *) = {
    [SVL_AXIS_STARTING] = starting,     [SVL_AXIS_OFF] = off,
    [SVL_AXIS_ENERGISING] = energising, [SVL_AXIS_RELEASING] = releasing,
    [SVL_AXIS_RUNNING] = running,       [SVL_AXIS_STOPPING] = stopping,
    [SVL_AXIS_ENGAGING] = engaging,     [SVL_AXIS_COASTING] = coasting,
};

static bool wants_dynamic_brake(const struct svl_power *self)
{
    if (self->state == SVL_AXIS_COASTING && !svl_stop_needs_power(self->stop)) {
        return svl_stop_method(self->stop) == SVL_STOP_DYNAMIC_BRAKE;
    }
    return (self->state == SVL_AXIS_OFF || self->state == SVL_AXIS_COASTING) &&
           svl_stop_sequel(self->stop) == SVL_THEN_DYNAMIC_BRAKE;
}

static void enter(struct svl_power *self, enum svl_axis_state state)
{
    self->state = state;
    self->elapsed_ms = 0;
    self->still_ms = 0;
    self->rested_ms = 0;
    self->engaged_ms = 0;
    self->wanted_ms = 0;
    self->brake_released = self->brake_released && state != SVL_AXIS_ENGAGING;
}

void svl_power_step(struct svl_power *self, const struct svl_power_inputs *inputs)
{
    self->elapsed_ms += self->elapsed_ms < UINT32_MAX ? 1 : 0;
    svl_persists(&self->unwanted_ms, self->state >= SVL_AXIS_STOPPING, 0.0f);
    const enum svl_axis_state next = STATES[self->state](self, inputs);
    if (next != self->state) {
        enter(self, next);
        /* A motor that already stands has no coasting to do, and its brake must not wait. */
        if (next == SVL_AXIS_COASTING && coasting(self, inputs) == SVL_AXIS_OFF) {
            enter(self, SVL_AXIS_OFF);
        }
    }
    self->dynamic_brake = wants_dynamic_brake(self);
}
