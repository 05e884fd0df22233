#include "firmware/axis/local_homing.h"

#include "firmware/axis/origin.h"

static const uint32_t HOMING_ACTIONS = SVL_BIT(SVL_ACTION_HOME) | SVL_BIT(SVL_ACTION_RETURN_HOME);

static enum svl_homing_objection start_homing(struct svl_axis *axis, uint32_t actions)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    if (axis->power.state != SVL_AXIS_RUNNING) {
        return SVL_HOMING_NOT_ENABLED;
    }
    if (svl_axis_mode(axis) != SVL_MODE_POSITION) {
        return SVL_HOMING_WRONG_MODE;
    }
    if (settings->position.source == SVL_SOURCE_TABLE &&
        svl_axis_input(axis, SVL_INPUT_RUN_SEGMENTS)) {
        return SVL_HOMING_SEGMENTS_RUN;
    }
    if (svl_homing_busy(&axis->homing)) {
        return SVL_HOMING_ALREADY_RUNS;
    }
    const struct svl_homing_plan plan = svl_axis_homing_plan(axis);
    if ((actions & SVL_BIT(SVL_ACTION_HOME)) != 0) {
        return svl_axis_home(axis, &plan);
    }
    svl_axis_return_home(axis, &plan);
    return SVL_HOMING_NO_OBJECTION;
}

/* The actions that the homing trigger stands for, when its moment comes. */
static uint32_t triggered_actions(struct svl_local_homing *self, const struct svl_axis *axis,
                                  uint32_t rising)
{
    const bool started = (rising & SVL_BIT(SVL_INPUT_START_HOMING)) != 0;
    const bool first_run = axis->power.state == SVL_AXIS_RUNNING && !self->has_run;
    self->has_run = self->has_run || first_run;
    switch (axis->config->settings.homing.trigger) {
    case SVL_TRIGGER_INPUT_HOMES:
        return started ? SVL_BIT(SVL_ACTION_HOME) : 0;
    case SVL_TRIGGER_INPUT_RETURNS:
        return started ? SVL_BIT(SVL_ACTION_RETURN_HOME) : 0;
    case SVL_TRIGGER_INPUT_SETS_ORIGIN:
        return (rising & SVL_BIT(SVL_INPUT_SET_ORIGIN)) != 0 ? SVL_BIT(SVL_ACTION_SET_ORIGIN) : 0;
    case SVL_TRIGGER_FIRST_ENABLE:
        return first_run ? SVL_BIT(SVL_ACTION_HOME) : 0;
    default:
        return 0;
    }
}

uint32_t svl_local_homing_step(struct svl_local_homing *self, struct svl_axis *axis, uint32_t asked,
                               uint32_t rising)
{
    const uint32_t actions = asked | triggered_actions(self, axis, rising);
    const uint32_t before = self->waiting | self->working | actions;
    const bool let_go = axis->config->settings.homing.needs_input_held &&
                        !svl_axis_input(axis, SVL_INPUT_START_HOMING);
    self->waiting |= actions & HOMING_ACTIONS;
    if ((actions & SVL_BIT(SVL_ACTION_CANCEL_HOMING)) != 0 || let_go ||
        (self->working != 0 && svl_axis_mode(axis) != SVL_MODE_POSITION)) {
        self->waiting = 0;
        svl_axis_cancel_homing(axis);
    }
    if ((actions & SVL_BIT(SVL_ACTION_SET_ORIGIN)) != 0) {
        svl_axis_set_position(axis, 0);
    }

    /* A master may ask right after the enable, while the brake is still opening. */
    const bool about_to_run =
        axis->demand.enable && axis->ready && axis->power.state != SVL_AXIS_RUNNING;
    if (self->waiting != 0 && !about_to_run) {
        const enum svl_homing_objection objection = start_homing(axis, self->waiting);
        if (objection != SVL_HOMING_NO_OBJECTION) {
            svl_report(axis->reporter, SVL_EVENT_HOMING_REFUSED, (int32_t)objection);
        }
        self->working |= self->waiting;
        self->waiting = 0;
    }
    if (!svl_homing_busy(&axis->homing)) {
        self->working = 0;
    }
    return before & ~(self->waiting | self->working);
}

void svl_local_homing_assist(struct svl_local_homing *self, struct svl_axis *axis, uint32_t asked,
                             uint32_t rising)
{
    if (((asked | triggered_actions(self, axis, rising)) & SVL_BIT(SVL_ACTION_SET_ORIGIN)) != 0) {
        svl_axis_set_position(axis, 0);
    }
}
