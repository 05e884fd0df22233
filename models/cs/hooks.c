/* The CS series' own alarms and outputs. */
#include "models/cs/hooks.h"

static const float LOWEST_GEAR = 0.01f;
static const float HIGHEST_GEAR = 100.0f;
static const float LARGEST_LAG_PULSES = 32768.0f * 256.0f; /* just past the range of Pn036 */

static bool is_on(uint32_t functions, unsigned function)
{
    return (functions & SVL_BIT(function)) != 0;
}

static uint64_t supply_causes(const struct svl_supply *supply, const struct svl_axis *axis,
                              uint32_t *memory)
{
    const int32_t *own = axis->config->settings.own;
    const uint64_t causes = supply->causes;
    /* A surge of the mains is an overvoltage, and no fault of the resistor that fights it. */
    const bool discharges = supply->regen_on && !svl_has_cause(causes, SVL_CAUSE_OVERVOLTAGE) &&
                            !svl_alarms_have_fault(&axis->alarms) &&
                            own[SVL_CS_HAS_NO_RESISTOR] == 0;
    const bool in_vain = svl_persists(&memory[SVL_CS_DISCHARGING_MS], discharges,
                                      0.001f * (float)own[SVL_CS_DISCHARGE_MS]);
    return svl_cause_if(SVL_CAUSE_CS_OVERVOLTAGE,
                        own[SVL_CS_WATCHES_OVERVOLTAGE] != 0 &&
                            svl_has_cause(causes, SVL_CAUSE_OVERVOLTAGE)) |
           svl_cause_if(SVL_CAUSE_CS_UNDERVOLTAGE,
                        own[SVL_CS_WATCHES_UNDERVOLTAGE] != 0 &&
                            svl_has_cause(causes, SVL_CAUSE_UNDERVOLTAGE)) |
           svl_cause_if(SVL_CAUSE_CS_MAINS_LOST,
                        own[SVL_CS_WATCHES_MAINS] != 0 && supply->mains_lost) |
           svl_cause_if(SVL_CAUSE_CS_RESISTOR_OPEN, in_vain && own[SVL_CS_DISCHARGE_MS] > 0) |
           svl_cause_if(SVL_CAUSE_CS_REGEN,
                        discharges && svl_has_cause(causes, SVL_CAUSE_REGEN_OVERLOAD));
}

static bool move_is_late(const struct svl_axis *axis, uint32_t *memory)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const int32_t timeout_ms = settings->own[SVL_CS_MOVE_TIMEOUT_MS];
    const uint32_t target = (uint32_t)axis->demand.order.position_counts;
    const bool moving = settings->operation.mode == SVL_MODE_POSITION &&
                        settings->position.source != SVL_SOURCE_PULSES && !axis->overruled &&
                        !is_on(axis->gauges.outputs, SVL_OUTPUT_IN_POSITION) &&
                        target == memory[SVL_CS_LAST_TARGET];
    memory[SVL_CS_LAST_TARGET] = target;
    return svl_persists(&memory[SVL_CS_MOVING_MS], moving && timeout_ms > 0,
                        0.001f * (float)timeout_ms);
}

static uint64_t load_causes(const struct svl_axis *axis, uint32_t *memory)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const float load = 0.01f * (float)settings->own[SVL_CS_OVERLOAD_LOAD_PCT];
    const float heat = 0.01f * (float)settings->own[SVL_CS_OVERLOAD_HEAT_PCT] * load * load;
    const float stall_nm =
        0.01f * (float)settings->own[SVL_CS_STALL_PCT] * settings->motor.rated_torque_nm;
    const bool stalled = svl_alarms_have_cause(&axis->alarms, SVL_CAUSE_STALL) && stall_nm > 0.0f &&
                         fabsf(axis->cascade.speed.torque_nm) >= stall_nm;
    const float lag_rad = svl_counts_to_float(axis->cascade.following_error_counts) /
                          axis->config->gains.counts_per_rad;
    return svl_cause_if(SVL_CAUSE_CS_LAG_OVERFLOW,
                        fabsf(lag_rad) > LARGEST_LAG_PULSES * axis->config->rad_per_unit) |
           svl_cause_if(SVL_CAUSE_CS_OVERLOAD,
                        heat > 0.0f && svl_protection_overload_share(&axis->protection) >= heat) |
           svl_cause_if(SVL_CAUSE_CS_STALL, stalled) |
           svl_cause_if(SVL_CAUSE_CS_MOVE_TIMEOUT, move_is_late(axis, memory));
}

static uint64_t setup_causes(const struct svl_axis *axis)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const int32_t *own = settings->own;
    const bool by_canopen = settings->operation.mode == SVL_MODE_PROFILE;
    const bool no_gear = svl_has_cause(axis->config->causes, SVL_CAUSE_GEAR_RATIO);
    const float gear = (float)settings->gear.numerator / (float)settings->gear.denominator;
    const bool incremental = own[SVL_CS_ENCODER] == SVL_CS_INCREMENTAL;
    const bool wrong_lines =
        incremental && 4 * own[SVL_CS_LINES] != settings->motor.counts_per_turn;
    const bool blind = svl_feedback_lost(&axis->feedback);
    return svl_cause_if(SVL_CAUSE_CS_FACTOR, by_canopen && no_gear) |
           svl_cause_if(SVL_CAUSE_CS_GEAR,
                        settings->operation.mode == SVL_MODE_POSITION &&
                            (no_gear || gear < LOWEST_GEAR || gear > HIGHEST_GEAR)) |
           svl_cause_if(SVL_CAUSE_CS_UNKNOWN_MOTOR,
                        !is_on((uint32_t)own[SVL_CS_MOTOR_MAKERS], (unsigned)own[SVL_CS_MAKER])) |
           svl_cause_if(SVL_CAUSE_CS_WRONG_ENCODER,
                        wrong_lines || own[SVL_CS_ENCODER] == SVL_CS_UNKNOWN_ENCODER) |
           svl_cause_if(incremental ? SVL_CAUSE_CS_LINES_OPEN : SVL_CAUSE_CS_ENCODER_SILENT, blind);
}

static uint64_t find_causes(const struct svl_drive *drive, unsigned number, uint32_t *memory)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    return supply_causes(&drive->supply, axis, memory) | load_causes(axis, memory) |
           setup_causes(axis);
}

static uint32_t output_if(unsigned function, bool condition)
{
    return condition ? SVL_BIT(function) : 0;
}

static bool passed_index(const struct svl_axis *axis, uint32_t *memory)
{
    const uint32_t before = memory[SVL_CS_LAST_TURN];
    memory[SVL_CS_LAST_TURN] = (uint32_t)axis->feedback.encoder_turns;
    return memory[SVL_CS_LAST_TURN] != before && axis->power.state != SVL_AXIS_STARTING;
}

/* /V-CMP waits for the speed that was asked for, and not for the ramp towards it. */
static bool is_at_speed(const struct svl_axis *axis, uint32_t *memory)
{
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    const float error_rad_s = fabsf(axis->speed_rad_s - axis->demand.order.speed_rad_s);
    const bool runs =
        axis->power.state == SVL_AXIS_RUNNING && svl_axis_mode(axis) == SVL_MODE_SPEED;
    return svl_persists(&memory[SVL_CS_AT_SPEED_MS],
                        runs && error_rad_s <= profile->velocity_window_rad_s,
                        profile->velocity_window_s);
}

static void remember(const struct svl_axis *axis, uint32_t *memory)
{
    const bool slow = fabsf(axis->speed_rad_s) < axis->config->settings.speed.zero_rad_s;
    memory[SVL_CS_CLAMPED] =
        is_on(axis->functions, SVL_INPUT_CLAMP_ZERO) && (slow || memory[SVL_CS_CLAMPED] != 0);
    if (axis->power.state == SVL_AXIS_STARTING) {
        memory[SVL_CS_START_LOW] = (uint32_t)axis->feedback.position_counts;
        memory[SVL_CS_START_HIGH] = (uint32_t)((uint64_t)axis->feedback.position_counts >> 32);
    }
}

static uint32_t find_outputs(const struct svl_drive *drive, unsigned number, uint32_t *memory)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    remember(axis, memory);
    const bool at_speed = is_at_speed(axis, memory);
    const uint32_t core = svl_axis_mode(axis) == SVL_MODE_SPEED
                              ? axis->gauges.outputs & ~SVL_BIT(SVL_OUTPUT_SPEED_MATCHED)
                              : axis->gauges.outputs;
    const bool at_torque =
        svl_persists(&memory[SVL_CS_AT_TORQUE_MS], is_on(core, SVL_OUTPUT_TORQUE_REACHED),
                     0.001f * (float)axis->config->settings.own[SVL_CS_TORQUE_MS]);
    const bool let_go =
        axis->pilot.phase != SVL_PILOT_OBEYING && axis->cascade.reference.loop == SVL_LOOP_TORQUE;
    const bool overtravel = is_on(axis->functions, SVL_INPUT_POSITIVE_LIMIT) ||
                            is_on(axis->functions, SVL_INPUT_NEGATIVE_LIMIT);
    return core | output_if(SVL_OUTPUT_HOMED, axis->returned_output) |
           output_if(SVL_OUTPUT_SPEED_MATCHED, at_speed) |
           output_if(SVL_CS_OUTPUT_COIN, at_speed || is_on(core, SVL_OUTPUT_IN_POSITION)) |
           output_if(SVL_CS_OUTPUT_OT, !overtravel) |
           output_if(SVL_CS_OUTPUT_RD, svl_power_is_on(&axis->power) && !let_go) |
           output_if(SVL_CS_OUTPUT_CLT, at_torque || is_on(core, SVL_OUTPUT_TORQUE_LIMITED)) |
           output_if(SVL_CS_OUTPUT_PGZ, passed_index(axis, memory));
}

const struct svl_hooks svl_model_cs_hooks = {
    .adapt = svl_cs_adapt,
    .situation = svl_cs_situation,
    .causes = find_causes,
    .outputs = find_outputs,
    .observe = svl_cs_observe,
};
