/* What holds an axis still. */
#include "host/words/manual.h"
#include "host/words/names.h"
#include "host/words/profile.h"

/* One axis under examination, and what has been found. */
struct enquiry {
    const struct svl_node *node;
    const struct svl_drive *drive;
    const struct svl_model *model;
    unsigned number;
    const struct svl_axis *axis;
    const struct svl_axis_settings *settings;
    struct svl_reasons *reasons;
};

static void add(const struct enquiry *self, struct svl_words words)
{
    svl_reasons_add(self->reasons, words);
}

static void add_zero(const struct enquiry *self, const char *name)
{
    add(self, svl_words_format("%s is 0", name));
}

static void add_input(const struct enquiry *self, enum svl_input_function function)
{
    add(self, svl_input_words(self->drive, self->number, function));
}

static bool is_on(const struct enquiry *self, enum svl_input_function function)
{
    return (self->axis->functions & SVL_BIT(function)) != 0;
}

static void examine_power(const struct enquiry *self)
{
    const struct svl_axis *axis = self->axis;
    const struct svl_supply *supply = &self->drive->supply;
    for (size_t i = 0; i < self->model->alarm_count; i++) {
        const struct svl_alarm *alarm = &self->model->alarms[i];
        if (axis->alarms.active[i] && alarm->reaction != SVL_REACTION_WARN) {
            add(self, svl_words_format("fault %s: %s; %s", alarm->code, alarm->text, alarm->cure));
        }
    }
    if (!supply->sto_fed) {
        add(self, svl_words_format("safe torque off is active"));
    } else if (!supply->ready) {
        add(self, svl_words_format("the DC link is not charged: it has %.0f V", supply->link_v));
    }
    const bool by_terminals = self->settings->operation.mode != SVL_MODE_PROFILE &&
                              !svl_manual_is_held(&self->drive->channels[self->number].manual);
    if (!axis->demand.enable && by_terminals) {
        add_input(self, SVL_INPUT_ENABLE);
    } else if (axis->demand.enable && self->model->enables_at_rest &&
               !svl_power_is_on(&axis->power) && !svl_axis_is_still(axis)) {
        add(self, svl_words_format("the enable waits until the motor stands"));
    } else if (axis->power.state == SVL_AXIS_RELEASING) {
        add(self, svl_words_format("the brake is still opening"));
    }
    if (is_on(self, SVL_INPUT_EMERGENCY_STOP)) {
        add_input(self, SVL_INPUT_EMERGENCY_STOP);
    }
    if (self->settings->operation.emergency_stop) {
        add(self, svl_words_format("%s is on", SVL_NAME_OF(self->model, operation.emergency_stop,
                                                           "the emergency stop")));
    }
}

static struct svl_words lack_of_pulses(const struct enquiry *self)
{
    const struct svl_generator *generator = &self->node->generator;
    if (generator->left == 0) {
        return svl_words_format("no pulses come");
    }
    if (generator->filtered_out) {
        return svl_words_format("the pulses are faster than its filter's %.0f Hz",
                                self->settings->pulses.highest_hz);
    }
    return is_on(self, SVL_INPUT_INHIBIT_PULSES) && !self->settings->pulses.ignore_inhibit_input
               ? svl_input_words(self->drive, self->number, SVL_INPUT_INHIBIT_PULSES)
               : (struct svl_words){""};
}

/* Returns whether the source is outside the drive, or is none; then nothing more is to be said. */
static bool examine_source(const struct enquiry *self, enum svl_source source, const char *name)
{
    const struct svl_analog_command *analog = &self->drive->channels[self->number].local.analog;
    const bool commands_zero = svl_analog_speed_rad_s(analog, self->settings, source) == 0.0f &&
                               svl_analog_torque_pu(analog, self->settings, source) == 0.0f;
    const struct svl_words lack = lack_of_pulses(self);
    if (source == SVL_SOURCE_NONE) {
        add(self, svl_words_format("%s selects nothing", name));
    } else if (source == SVL_SOURCE_PULSES && lack.text[0] != '\0') {
        add(self, svl_words_format("%s selects the pulse input, and %s", name, lack.text));
    } else if (source == SVL_SOURCE_ANALOG && commands_zero) {
        add(self, svl_words_format("%s selects the analog input, whose %.2f V command zero", name,
                                   analog->input_v));
    } else if (source == SVL_SOURCE_PWM && commands_zero) {
        add(self, svl_words_format("%s selects the PWM input, whose %.0f%% command zero", name,
                                   100.0 * analog->duty));
    }
    return source != SVL_SOURCE_PARAMETER && source != SVL_SOURCE_TABLE;
}

static void examine_direct_move(const struct enquiry *self)
{
    if (self->settings->move.speed_rad_s == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, move.speed_rad_s, "the speed of the move"));
    } else if (self->settings->move.relative &&
               (self->axis->demand.order.kind == SVL_ORDER_STOP || self->axis->pilot.arrived)) {
        add(self, svl_words_format("a relative move starts when the segments' run input comes on"));
    } else if (self->axis->pilot.arrived) {
        add(self, svl_words_format("the axis is at its target"));
    }
}

static void examine_position_mode(const struct enquiry *self, const struct svl_segments *segments)
{
    if (self->settings->position.source == SVL_SOURCE_PARAMETER) {
        examine_direct_move(self);
        return;
    }
    if (examine_source(self, self->settings->position.source,
                       SVL_NAME_OF(self->model, position.source, "the position source")) ||
        segments->state == SVL_SEGMENTS_MOVING) {
        return;
    }
    if (!is_on(self, SVL_INPUT_RUN_SEGMENTS)) {
        add_input(self, SVL_INPUT_RUN_SEGMENTS);
    } else if (segments->state == SVL_SEGMENTS_FINISHED) {
        add(self, svl_words_format("the segments have ended; switch their run input off and on"));
    } else if (segments->state == SVL_SEGMENTS_WAITING) {
        add(self, svl_words_format("segment %d is followed by a wait", segments->current + 1));
    }
}

static void examine_speed_mode(const struct enquiry *self, const struct svl_speed_steps *steps)
{
    const struct svl_speed_settings *speed = &self->settings->speed;
    const enum svl_source source = svl_chosen_source(&speed->source);
    examine_source(self, source,
                   speed->source.use_second
                       ? SVL_NAME_OF(self->model, speed.source.second, "the speed source")
                       : SVL_NAME_OF(self->model, speed.source.first, "the speed source"));
    if (source == SVL_SOURCE_PARAMETER && speed->command_rad_s == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, speed.command_rad_s, "the speed command"));
    } else if (source == SVL_SOURCE_TABLE && steps->finished) {
        add(self, svl_words_format("the speed steps have ended; switch the enable off and on"));
    } else if (source == SVL_SOURCE_TABLE &&
               self->settings->steps.list[steps->current].speed_rad_s == 0.0f) {
        add(self, svl_words_format("the speed of step %d is 0", steps->current + 1));
    }
    if (svl_local_speed_factor(self->axis) == 0.0f) {
        add_input(self, SVL_INPUT_RUN_FORWARD);
        add_input(self, SVL_INPUT_RUN_REVERSE);
    }
}

static void examine_torque_mode(const struct enquiry *self)
{
    const struct svl_torque_settings *torque = &self->settings->torque;
    if (examine_source(self, svl_chosen_source(&torque->source),
                       torque->source.use_second
                           ? SVL_NAME_OF(self->model, torque.source.second, "the torque source")
                           : SVL_NAME_OF(self->model, torque.source.first, "the torque source"))) {
        return;
    }
    if (torque->command_pu == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, torque.command_pu, "the torque command"));
    }
}

static void examine_homing(const struct enquiry *self, const struct svl_homing *homing)
{
    if (homing->slow && homing->plan.slow_rad_s == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, homing.slow_rad_s, "the approach speed"));
    } else if (!homing->slow && homing->plan.fast_rad_s == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, homing.fast_rad_s, "the search speed"));
    }
}

static void examine_command(const struct enquiry *self)
{
    const struct svl_local *local = &self->drive->channels[self->number].local;
    if (self->settings->motor.max_speed_rad_s == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, motor.max_speed_rad_s, "the maximum speed"));
    }
    const struct svl_manual *manual = &self->drive->channels[self->number].manual;
    if (svl_manual_is_held(manual)) {
        if (manual->task == SVL_TASK_NONE) {
            add(self, svl_manual_reason(manual));
        } else if (svl_homing_busy(&self->axis->homing)) {
            examine_homing(self, &self->axis->homing);
        }
        return;
    }
    if (self->settings->operation.mode == SVL_MODE_PROFILE) {
        svl_profile_reasons(self->drive, self->number, self->reasons);
        return;
    }
    if (svl_homing_busy(&self->axis->homing)) {
        examine_homing(self, &self->axis->homing);
        return;
    }
    if (local->jogging) {
        if (self->settings->speed.jog_rad_s == 0.0f) {
            add_zero(self, SVL_NAME_OF(self->model, speed.jog_rad_s, "the jog speed"));
        }
        return;
    }
    switch (svl_axis_mode(self->axis)) {
    case SVL_MODE_POSITION:
        examine_position_mode(self, &local->segments);
        break;
    case SVL_MODE_SPEED:
        examine_speed_mode(self, &local->steps);
        break;
    case SVL_MODE_TORQUE:
        examine_torque_mode(self);
        break;
    default:
        examine_source(self, SVL_SOURCE_NONE, SVL_NAME_OF(self->model, operation.mode, "the mode"));
        break;
    }
}

static void examine_travel(const struct enquiry *self)
{
    const struct svl_pilot *pilot = &self->axis->pilot;
    const bool idle = self->axis->demand.order.kind == SVL_ORDER_STOP;
    if (is_on(self, SVL_INPUT_POSITIVE_LIMIT) && (pilot->blocked > 0 || idle)) {
        add_input(self, SVL_INPUT_POSITIVE_LIMIT);
    }
    if (is_on(self, SVL_INPUT_NEGATIVE_LIMIT) && (pilot->blocked < 0 || idle)) {
        add_input(self, SVL_INPUT_NEGATIVE_LIMIT);
    }
    if (pilot->at_soft_limit != 0) {
        add(self, svl_words_format("the axis is at its %s software limit",
                                   pilot->at_soft_limit > 0 ? "upper" : "lower"));
    }
}

/* The command is there, so look at what stands in its way. */
static void examine_load(const struct enquiry *self)
{
    const struct svl_node *node = self->node;
    const struct svl_cascade *cascade = &self->axis->cascade;
    const double torque_percent =
        100.0 * cascade->speed.torque_nm / self->settings->motor.rated_torque_nm;
    if (svl_plant_has_fault(&node->plant, SVL_FAULT_JAM, self->number)) {
        add(self, svl_words_format("the mechanism is jammed"));
    }
    if (self->axis->power.state != SVL_AXIS_RUNNING || !svl_axis_is_still(self->axis)) {
        return;
    }
    if (svl_plant_truth(&node->plant, self->number).brake_holds) {
        add(self, svl_words_format("the holding brake is closed; check its output terminal"));
    }
    if (svl_is_pressing(cascade, self->axis->speed_rad_s)) {
        add(self, svl_words_format("the torque is at its limit, %.0f%% of rated", torque_percent));
    } else if (cascade->reference.loop == SVL_LOOP_TORQUE && self->reasons->count == 0 &&
               fabsf(self->axis->speed_rad_s) < SVL_RPM) {
        add(self, cascade->speed.speed_limited
                      ? svl_words_format("the speed limit of torque mode is 0")
                      : svl_words_format("%.1f%% of rated torque does not overcome the load",
                                         torque_percent));
    } else if (cascade->reference.loop == SVL_LOOP_POSITION &&
               self->settings->gain.position_per_s == 0.0f) {
        add_zero(self, SVL_NAME_OF(self->model, gain.position_per_s, "the position gain"));
    }
}

void svl_why_not_moving(const struct svl_node *node, unsigned axis, struct svl_reasons *reasons)
{
    const struct svl_axis *owner = &node->drive.channels[axis].axis;
    const struct enquiry enquiry = {
        node, &node->drive, node->model, axis, owner, &owner->config->settings, reasons,
    };
    reasons->count = 0;
    examine_power(&enquiry);
    examine_travel(&enquiry);
    examine_command(&enquiry);
    examine_load(&enquiry);
}
