/* The output functions that the manual defines in its own way. */
#include "firmware/drive.h"
#include "models/wise-mini/hooks.h"

static const float HYSTERESIS_RAD_S = 10.0f * SVL_RPM;
static const uint32_t SET_BRAKE = 1u << 0; /* in 60FEh */

static uint32_t output_if(unsigned function, bool condition)
{
    return condition ? SVL_BIT(function) : 0;
}

static bool has_position_command(const struct svl_axis *axis)
{
    return axis->cascade.reference.loop == SVL_LOOP_POSITION &&
           axis->cascade.reference.speed_rad_s != 0.0f;
}

/* As P04.31 says. */
static bool is_in_position(const struct svl_axis *axis, uint32_t *held_ms)
{
    enum {
        IN_RANGE,
        AND_NO_COMMAND,
        AND_ZERO_SPEED,
        AND_HELD
    };
    const int32_t *own = axis->config->settings.own;
    const int64_t error = axis->cascade.following_error_counts;
    const bool positioning = axis->cascade.reference.loop == SVL_LOOP_POSITION;
    const bool in_range =
        positioning && error < own[SVL_OWN_INP_RANGE] && error > -own[SVL_OWN_INP_RANGE];
    const bool resting = positioning && !has_position_command(axis);
    svl_persists(held_ms, resting && (in_range || *held_ms > 0), 0.0f);
    const uint32_t hold_ms = (uint32_t)own[SVL_OWN_INP_HOLD_MS];
    switch (own[SVL_OWN_INP_CONDITION]) {
    case IN_RANGE:
        return in_range;
    case AND_NO_COMMAND:
        return in_range && resting;
    case AND_ZERO_SPEED:
        return in_range && resting && (axis->gauges.outputs & SVL_BIT(SVL_OUTPUT_ZERO_SPEED)) != 0;
    default:
        return *held_ms > 0 && (in_range || hold_ms == 0 || *held_ms <= hold_ms);
    }
}

/* `margin_rad_s` is positive on the side of the threshold on which the output is on. */
static uint32_t with_hysteresis(unsigned function, uint32_t before, float margin_rad_s)
{
    const bool was_on = (before & SVL_BIT(function)) != 0;
    return output_if(function, margin_rad_s > (was_on ? -HYSTERESIS_RAD_S : HYSTERESIS_RAD_S));
}

/* 0 is any warning, and n is A(n - 1). */
static bool shows_warning(const struct svl_alarms *alarms, int32_t chosen)
{
    enum {
        NUMBER_OF_A0 = 0xA00,
        LAST_CHOICE = 8
    };
    for (size_t i = 0;
         alarms->has_warning && chosen <= LAST_CHOICE && i < alarms->model->alarm_count; i++) {
        if (chosen == 0 ||
            (alarms->active[i] && alarms->model->alarms[i].number == NUMBER_OF_A0 + chosen - 1)) {
            return true;
        }
    }
    return false;
}

uint32_t svl_wise_outputs(const struct svl_drive *drive, unsigned number, uint32_t *memory)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const struct svl_commands *commands = &drive->dictionary.commands[number];
    const float command_rad_s = axis->cascade.speed_command_rad_s;
    const float match_rad_s = SVL_RPM * (float)settings->own[SVL_OWN_MATCH_RPM];
    const uint32_t before = memory[SVL_KEPT_OUTPUTS];
    memory[SVL_KEPT_OUTPUTS] =
        output_if(SVL_OUTPUT_INP, is_in_position(axis, &memory[SVL_KEPT_INP_MS])) |
        with_hysteresis(SVL_OUTPUT_AT_SPEED, before,
                        fabsf(axis->speed_rad_s) - settings->speed.reached_rad_s) |
        with_hysteresis(SVL_OUTPUT_V_COIN, before,
                        match_rad_s - fabsf(command_rad_s - axis->speed_rad_s)) |
        output_if(SVL_OUTPUT_WARN1, shows_warning(&axis->alarms, settings->own[SVL_OWN_WARN1])) |
        output_if(SVL_OUTPUT_WARN2, shows_warning(&axis->alarms, settings->own[SVL_OWN_WARN2])) |
        output_if(SVL_OUTPUT_P_CMD, has_position_command(axis)) |
        output_if(SVL_OUTPUT_ALM_ATB,
                  svl_alarms_have_fault(&axis->alarms) && !axis->alarms.shown->needs_restart) |
        output_if(SVL_OUTPUT_V_CMD, fabsf(command_rad_s) > settings->stop.standstill_rad_s);
    const bool braked = ((uint32_t)(commands->outputs & commands->output_mask) & SET_BRAKE) != 0;
    return (axis->gauges.outputs | memory[SVL_KEPT_OUTPUTS]) &
           ~output_if(SVL_OUTPUT_BRAKE_RELEASED, braked);
}
