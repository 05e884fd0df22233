/* The slow path of an axis: alarms, the power sequence, and who gives the orders. */
#include "firmware/axis/axis.h"

#include "firmware/axis/gauges.h"
#include "firmware/axis/origin.h"
#include "firmware/axis/travel.h"
#include "firmware/base/timebase.h"

void svl_axis_init(struct svl_axis *self, const struct svl_model *model,
                   struct svl_reporter reporter)
{
    *self = (struct svl_axis){
        .reporter = reporter,
        .demand = {.bounds = SVL_NO_BOUNDS},
        .overruled = true,
    };
    svl_alarms_init(&self->alarms, model, reporter);
}

void svl_axis_configure(struct svl_axis *self, const struct svl_axis_settings *settings,
                        const struct svl_stage_data *stage, const struct svl_motor_data *nameplate)
{
    struct svl_axis_config *spare = &self->configs[self->config == &self->configs[0] ? 1 : 0];
    svl_axis_config_derive(spare, settings, stage, nameplate);
    atomic_signal_fence(memory_order_release);
    self->config = spare;
}

enum svl_mode svl_axis_mode(const struct svl_axis *self)
{
    static const enum svl_mode PAIRS[][2] = {
        [SVL_MODES_TORQUE_SPEED] = {SVL_MODE_TORQUE, SVL_MODE_SPEED},
        [SVL_MODES_SPEED_POSITION] = {SVL_MODE_SPEED, SVL_MODE_POSITION},
        [SVL_MODES_TORQUE_POSITION] = {SVL_MODE_TORQUE, SVL_MODE_POSITION},
    };
    const struct svl_operation_settings *operation = &self->config->settings.operation;
    const bool first = svl_axis_input(self, SVL_INPUT_MODE_1);
    if (operation->switching == SVL_MODES_TORQUE_SPEED_POSITION) {
        return first ? SVL_MODE_POSITION
                     : PAIRS[SVL_MODES_TORQUE_SPEED][svl_axis_input(self, SVL_INPUT_MODE_2)];
    }
    return operation->switching == SVL_MODES_FIXED ? (enum svl_mode)operation->mode
                                                   : PAIRS[operation->switching][first];
}

bool svl_axis_emergency_stop(const struct svl_axis *self)
{
    return svl_axis_input(self, SVL_INPUT_EMERGENCY_STOP) ||
           self->config->settings.operation.emergency_stop;
}

bool svl_axis_in_position(const struct svl_axis *self)
{
    return self->cascade.reference.loop == SVL_LOOP_POSITION &&
           svl_axis_follows_within(self, self->config->settings.position.window_counts);
}

static struct svl_protection_inputs protection_inputs(const struct svl_axis *self,
                                                      const struct svl_supply *supply)
{
    return (struct svl_protection_inputs){
        self->config,      &self->cascade, &self->feedback,
        self->speed_rad_s, supply->link_v, supply->heatsink_degrees,
    };
}

void svl_axis_prepare(struct svl_axis *self, const struct svl_supply *supply)
{
    const struct svl_protection_inputs inputs = protection_inputs(self, supply);
    self->passing_causes |= svl_protection_watch_currents(&self->protection, &inputs);
}

static void step_alarms(struct svl_axis *self, const struct svl_surroundings *surroundings)
{
    const struct svl_axis_config *config = self->config;
    const struct svl_supply *supply = surroundings->supply;
    const struct svl_protection_inputs inputs = protection_inputs(self, supply);
    const bool caught_turning = self->power.state == SVL_AXIS_ENERGISING &&
                                fabsf(self->speed_rad_s) > config->settings.motor.rated_speed_rad_s;
    const bool cut_off = supply->mains_lost && svl_power_is_on(&self->power) &&
                         config->settings.stop.mains_loss == SVL_MAINS_LOSS_FAULTS;
    const uint64_t causes =
        config->causes | self->passing_causes | svl_watch_travel(self) |
        svl_protection_watch_motion(&self->protection, &inputs) |
        svl_deviation_step(&self->deviation, &config->settings, &self->cascade, self->speed_rad_s) |
        svl_feedback_causes(&self->feedback, &config->settings) |
        svl_cause_if(SVL_CAUSE_EMERGENCY_STOP, svl_axis_emergency_stop(self)) |
        svl_cause_if(SVL_CAUSE_ENABLED_AT_SPEED, caught_turning) |
        svl_cause_if(SVL_CAUSE_MAINS_LOST_ENABLED, cut_off);
    self->passing_causes = 0;

    svl_alarms_set_causes(&self->alarms, SVL_CAUSES_OF_AXIS, causes);
    svl_alarms_set_causes(&self->alarms, SVL_CAUSES_OF_DRIVE,
                          surroundings->causes | supply->causes);
    if (!self->alarms.is_stale) {
        return;
    }
    const struct svl_fault_record moment = svl_gauges_moment(self, surroundings);
    self->alarms.history_has_warnings = config->settings.protection.history_has_warnings;
    self->alarms.history_repeats = config->settings.protection.history_repeats;
    svl_alarms_update(&self->alarms, &moment);
}

static int32_t stop_without_mains(const struct svl_axis_settings *settings, int32_t usual)
{
    const int32_t loss = settings->stop.mains_loss;
    const int32_t stop = loss == SVL_MAINS_LOSS_DISABLES_VOLTAGE ? settings->profile.voltage_stop
                         : loss == SVL_MAINS_LOSS_QUICK_STOPS
                             ? (int32_t)svl_stop_method(settings->profile.quick_stop)
                             : settings->stop.without_mains;
    return svl_stop_method(stop) == SVL_STOP_USUAL ? usual : stop;
}

static int32_t choose_stop(const struct svl_axis *self, const struct svl_supply *supply)
{
    const struct svl_axis_settings *settings = &self->config->settings;
    const bool faulted = svl_alarms_have_fault(&self->alarms);
    const int32_t usual = self->demand.disable_stop | settings->stop.disable_sequel;
    const int32_t stop = faulted              ? self->demand.fault_stop
                         : supply->mains_lost ? stop_without_mains(settings, usual)
                                              : usual;
    const bool for_brake = self->config->has_brake && settings->brake.needs_powered_stop;
    if (for_brake && faulted) {
        return SVL_STOP_ZERO_SPEED | SVL_THEN_FREE;
    }
    const bool for_mains =
        supply->mains_lost && settings->stop.mains_loss == SVL_MAINS_LOSS_STOPS_AT_ONCE;
    return for_mains || (for_brake && !svl_stop_needs_power(stop))
               ? SVL_STOP_ZERO_SPEED | (int32_t)svl_stop_sequel(stop)
               : stop;
}

static bool is_stop_overdue(const struct svl_axis *self)
{
    const float limit_s = self->config->settings.stop.fault_limit_s;
    return limit_s > 0.0f && self->power.state == SVL_AXIS_STOPPING &&
           svl_stop_method(self->power.stop) < SVL_STOP_RAMP && !svl_axis_is_still(self) &&
           (float)self->power.elapsed_ms >= 1000.0f * limit_s;
}

/* With no encoder the motor seems to stand, so the dynamic brake must not wait to see it turn. */
static int32_t choose_cut(const struct svl_axis *self)
{
    const int32_t stop = self->config->settings.stop.power_cut;
    return svl_stop_method(stop) == SVL_STOP_DYNAMIC_BRAKE && svl_feedback_lost(&self->feedback)
               ? SVL_STOP_DYNAMIC_BRAKE | SVL_THEN_DYNAMIC_BRAKE
               : stop;
}

static void step_power(struct svl_axis *self, const struct svl_supply *supply)
{
    const struct svl_axis_settings *settings = &self->config->settings;
    const enum svl_axis_state before = self->power.state;
    const bool faulted = svl_alarms_have_fault(&self->alarms);
    self->stop_overdue = faulted && (self->stop_overdue || is_stop_overdue(self));
    const bool must_cut = self->alarms.reaction == SVL_REACTION_CUT || self->stop_overdue ||
                          self->tripped || !supply->sto_fed;
    self->tripped = false;
    const bool supplied = supply->ready && (!supply->mains_lost ||
                                            settings->stop.mains_loss == SVL_MAINS_LOSS_RUNS_ON);
    self->ready =
        before != SVL_AXIS_STARTING && supplied && !faulted && !must_cut && !self->held_off;
    if (before == SVL_AXIS_STARTING) {
        svl_axis_place_first_origin(self);
    }

    const struct svl_power_inputs inputs = {
        .settings = settings,
        .calibrated = svl_feedback_calibrated(&self->feedback),
        .wanted = self->demand.enable && self->ready,
        .must_cut = must_cut,
        .stop = must_cut ? choose_cut(self) : choose_stop(self, supply),
        .faulted = faulted,
        .needs_rest = self->alarms.model->enables_at_rest,
        .has_brake = self->config->has_brake,
        .reference_at_rest = self->pilot.phase == SVL_PILOT_RESTING,
        .speed_rad_s = self->speed_rad_s,
    };
    const bool was_on = svl_power_is_on(&self->power);
    svl_power_step(&self->power, &inputs);
    if (self->power.state == SVL_AXIS_RUNNING && before != SVL_AXIS_RUNNING) {
        svl_report(self->reporter, SVL_EVENT_RUNNING, 0);
    } else if (was_on && !svl_power_is_on(&self->power)) {
        svl_report(self->reporter, SVL_EVENT_POWER_OFF, 0);
    }

    const bool held = self->demand.enable && !self->ready;
    if (held && !self->enable_held && before == SVL_AXIS_OFF && supply->charged) {
        svl_report(self->reporter, SVL_EVENT_ENABLE_HELD, 0);
    }
    self->enable_held = held;
    if (before == SVL_AXIS_RUNNING && self->power.state != before) {
        self->homed_output = false;
        self->returned_output = false;
    }
}

static void overrule_with_stop(struct svl_axis *self, int32_t stop)
{
    self->order = self->demand.order;
    self->order.kind = SVL_ORDER_STOP;
    self->order.stop = stop;
    self->order.final = self->power.state != SVL_AXIS_RUNNING;
    self->overruled = true;
    svl_axis_cancel_homing(self);
}

static void choose_order(struct svl_axis *self)
{
    self->overruled = false;
    if (self->power.state == SVL_AXIS_STOPPING) {
        overrule_with_stop(self, (int32_t)svl_stop_method(self->power.stop) | SVL_THEN_HOLD);
    } else if (self->power.state != SVL_AXIS_RUNNING) {
        overrule_with_stop(self, SVL_STOP_ZERO_SPEED | SVL_THEN_HOLD);
    } else if (svl_axis_emergency_stop(self)) {
        overrule_with_stop(self, self->config->settings.stop.emergency);
    } else if (self->led) {
        self->overruled = true;
        svl_axis_cancel_homing(self);
    } else if (svl_homing_busy(&self->homing)) {
        self->order = svl_axis_step_homing(self);
        self->overruled = true;
    }
}

void svl_axis_step(struct svl_axis *self, const struct svl_surroundings *surroundings)
{
    const float rad_s_per_count =
        SVL_TWO_PI * SVL_SEQUENCE_HZ / (float)self->config->settings.motor.counts_per_turn;
    self->speed_rad_s = self->moved_counts * rad_s_per_count;
    self->moved_counts = 0.0f;

    step_alarms(self, surroundings);
    step_power(self, surroundings->supply);
    choose_order(self);
    if (!svl_power_is_on(&self->power)) {
        self->cascade.reference.loop = SVL_LOOP_NONE;
        self->cascade.injection = (struct svl_injection){0};
    }
}

void svl_axis_settle(struct svl_axis *self)
{
    if (!svl_power_is_on(&self->power)) {
        svl_cascade_rest(&self->cascade);
        svl_averager_restart(&self->averager, self->config->averaging_periods);
        svl_pilot_rest(&self->pilot, self->feedback.position_counts);
    }
    svl_gauges_step(self);
}
