#include "sim/wiring.h"

static uint16_t mask_of(int terminal)
{
    return terminal >= 0 ? (uint16_t)SVL_BIT(terminal) : 0;
}

static enum svl_input_function function_of(enum svl_switch which, bool reverse)
{
    if (which == SVL_SWITCH_HOME) {
        return SVL_INPUT_HOME_SWITCH;
    }
    return (which == SVL_SWITCH_POSITIVE_LIMIT) != reverse ? SVL_INPUT_POSITIVE_LIMIT
                                                           : SVL_INPUT_NEGATIVE_LIMIT;
}

void svl_wiring_follow(struct svl_wiring *self, const struct svl_drive *drive)
{
    self->closed_at_rest = 0;
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        const struct svl_axis_settings *settings = &drive->channels[axis].axis.config->settings;
        const struct svl_terminal_settings *terminals = &settings->terminals;
        for (unsigned i = 0; i < SVL_SWITCH_COUNT; i++) {
            const int terminal =
                self->switches[i].terminal != 0
                    ? self->switches[i].terminal - 1
                    : svl_find_terminal(terminals->input, drive->model->input_count,
                                        function_of(i, settings->operation.reverse));
            self->switch_terminal[axis][i] = mask_of(terminal);
            self->closed_at_rest |= self->switches[i].normally_closed ? mask_of(terminal) : 0;
        }
        self->brake_terminal[axis] = mask_of(svl_find_terminal(
            terminals->output, drive->model->output_count, SVL_OUTPUT_BRAKE_RELEASED));
    }
}

void svl_wiring_set_input(struct svl_wiring *self, unsigned terminal, bool on)
{
    const uint16_t mask = mask_of((int)terminal);
    self->held |= mask;
    self->held_on = on ? self->held_on | mask : self->held_on & ~mask;
}

uint16_t svl_wiring_inputs(const struct svl_wiring *self, const struct svl_plant *plant,
                           unsigned axis_count)
{
    uint16_t worked = self->held & (self->held_on ^ self->closed_at_rest);
    for (unsigned axis = 0; axis < axis_count; axis++) {
        const unsigned pressed = svl_plant_switches(plant, axis);
        for (unsigned i = 0; pressed >> i != 0; i++) {
            worked |= (pressed & SVL_BIT(i)) != 0 ? self->switch_terminal[axis][i] : 0;
        }
    }
    return worked ^ self->closed_at_rest;
}

/* A terminal that no switch works was set between two ticks, so a whole tick ago. */
static float age_of(const struct svl_wiring *self, const struct svl_plant *plant,
                    unsigned axis_count, uint16_t terminal_mask)
{
    float age_ticks = 1.0f;
    for (unsigned axis = 0; axis < axis_count; axis++) {
        for (unsigned i = 0; i < SVL_SWITCH_COUNT; i++) {
            if (self->switch_terminal[axis][i] == terminal_mask) {
                age_ticks = svl_min(age_ticks, svl_plant_switch_age(plant, axis, i));
            }
        }
    }
    return age_ticks;
}

void svl_wiring_sample(const struct svl_wiring *self, const struct svl_plant *plant,
                       unsigned axis_count, struct svl_sample *sample)
{
    const uint16_t inputs = svl_wiring_inputs(self, plant, axis_count);
    const unsigned changed = inputs ^ sample->inputs;
    sample->inputs = inputs;
    for (int i = 0; changed >> i != 0 && i < SVL_MAX_INPUTS; i++) {
        const float age = SVL_AGES_PER_TICK * age_of(self, plant, axis_count, mask_of(i));
        sample->input_age[i] = (uint8_t)svl_round(svl_min(age, UINT8_MAX));
    }
}

void svl_wiring_work_brakes(const struct svl_wiring *self, struct svl_actuation *actuation,
                            unsigned axis_count)
{
    for (unsigned axis = 0; axis < axis_count; axis++) {
        if (self->brake_terminal[axis] != 0) {
            actuation->axis[axis].brake_released =
                (actuation->outputs & self->brake_terminal[axis]) != 0;
        }
    }
}
