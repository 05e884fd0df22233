/* The ticks' half of manual control: the leases, and the orders of each task. */
#include "firmware/axis/manual.h"

#include "firmware/axis/origin.h"

static void watch_operator(struct svl_manual *self, const struct svl_axis *axis)
{
    if (!self->leaving && ++self->silent_ms > self->patience_ms) {
        svl_manual_report(axis, SVL_MANUAL_FELL_SILENT, self->holder, 0);
        svl_manual_end_task(self, SVL_OUTCOME_LEASE_ENDED);
        self->enable = false;
        self->leaving = true;
    }
    if (!axis->ready || svl_axis_emergency_stop(axis)) {
        svl_manual_end_task(self, SVL_OUTCOME_INTERRUPTED);
        self->enable = self->enable && axis->ready;
    }
    if (self->task == SVL_TASK_JOG && self->jog_left_ms-- == 0) {
        svl_manual_end_task(self, SVL_OUTCOME_LEASE_ENDED);
    }
}

static const struct svl_segment *segment_of(const struct svl_manual *self,
                                            const struct svl_axis *axis)
{
    const struct svl_segment_settings *table = &axis->config->settings.segments;
    return &table->list[(uint32_t)(table->first + self->leg) % SVL_MAX_SEGMENTS];
}

static void begin_leg(struct svl_manual *self, const struct svl_axis *axis)
{
    struct svl_order *order = &self->order;
    const int64_t here_counts = axis->pilot.profile.position_counts;
    if (self->task == SVL_TASK_TABLE) {
        const struct svl_segment *segment = segment_of(self, axis);
        const struct svl_gear gear = axis->config->gear;
        *order = svl_order_speed(segment->speed_rad_s, segment->ramp_s_per_krpm,
                                 segment->ramp_s_per_krpm);
        order->position_counts =
            axis->config->settings.segments.absolute
                ? axis->origin.counts + svl_gear_counts(gear, segment->position_units)
                : here_counts + svl_gear_step(gear, segment->position_units, &self->gear_remainder);
    } else {
        const struct svl_leg *leg = &self->of.legs[self->leg];
        order->speed_rad_s = leg->speed_rad_s;
        order->position_counts = (self->relative ? here_counts : axis->origin.counts) + leg->counts;
    }
    order->kind = SVL_ORDER_MOVE;
    self->waited_ms = 0;
    self->begun = true;
}

static void step_legs(struct svl_manual *self, const struct svl_axis *axis)
{
    if (!self->begun) {
        begin_leg(self, axis);
        return;
    }
    const bool ends_cycle = self->leg + 1 == self->leg_count;
    const bool is_last = ends_cycle && self->cycles_done + 1 == self->cycles;
    const float wait_s = self->task == SVL_TASK_TABLE ? segment_of(self, axis)->wait_s
                                                      : self->of.legs[self->leg].wait_s;
    if (axis->pilot.blocked != 0) {
        svl_manual_end_task(self, SVL_OUTCOME_AT_LIMIT);
    } else if (is_last && axis->pilot.arrived) {
        self->cycles_done++;
        svl_manual_end_task(self, SVL_OUTCOME_DONE);
    } else if (svl_persists(&self->waited_ms, axis->pilot.arrived, wait_s)) {
        self->cycles_done += ends_cycle ? 1 : 0;
        self->leg = ends_cycle ? 0 : (uint8_t)(self->leg + 1);
        begin_leg(self, axis);
    }
}

static void step_homing(struct svl_manual *self, struct svl_axis *axis)
{
    if (!self->begun) {
        self->begun = true;
        if (svl_axis_home(axis, &self->of.homing.plan) != SVL_HOMING_NO_OBJECTION) {
            svl_manual_end_task(self, SVL_OUTCOME_HOMING_FAILED);
        }
    } else if (axis->homing.state == SVL_HOMING_DONE) {
        axis->origin.offset_units = self->of.homing.offset_units;
        svl_manual_end_task(self, SVL_OUTCOME_DONE);
    } else if (!svl_homing_busy(&axis->homing)) {
        svl_manual_end_task(self, SVL_OUTCOME_HOMING_FAILED);
    }
}

static void step_task(struct svl_manual *self, struct svl_axis *axis)
{
    if (self->task != SVL_TASK_HOMING) {
        svl_axis_cancel_homing(axis);
    }
    /* A task may be asked for right after the enable, while the brake is still opening. */
    const enum svl_manual_task task =
        axis->power.state == SVL_AXIS_RUNNING ? self->task : SVL_TASK_NONE;
    if (task == SVL_TASK_JOG) {
        self->order.kind = SVL_ORDER_SPEED;
    } else if (task == SVL_TASK_HOMING) {
        step_homing(self, axis);
    } else if (task != SVL_TASK_NONE) {
        step_legs(self, axis);
    }
    if (task == SVL_TASK_NONE || task == SVL_TASK_HOMING || self->task == SVL_TASK_NONE) {
        self->order.kind = SVL_ORDER_STOP;
        self->order.stop = SVL_STOP_RAMP | SVL_THEN_HOLD;
    }
}

void svl_manual_step(struct svl_manual *self, struct svl_axis *axis)
{
    if (self->editing) {
        return;
    }
    const struct svl_stop_settings *stop = &axis->config->settings.stop;
    if (self->teaches) {
        self->teaches = false;
        svl_axis_set_position(axis, svl_gear_counts(axis->config->gear, self->taught_units));
    }
    watch_operator(self, axis);
    step_task(self, axis);

    axis->demand.enable = self->enable;
    axis->demand.disable_stop = SVL_STOP_RAMP | (int32_t)svl_stop_sequel(stop->disable);
    axis->demand.order = self->order;
    axis->demand.order.quick_deceleration_rad_s2 = svl_ramp_rad_s2(stop->ramp_s_per_krpm);
    if (self->leaving && !svl_power_is_on(&axis->power)) {
        svl_manual_report(axis, SVL_MANUAL_GIVEN_BACK, self->holder, 0);
        self->holder = SVL_OPERATOR_NONE;
    }
}
