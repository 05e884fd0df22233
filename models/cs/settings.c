/* From the Pn parameters, which come in parts and mean other things in other modes, to settings. */
#include "models/cs/hooks.h"

enum {
    FACTORY_MAGNET_PULSES = 150,
    FACTORY_CURRENT_INTEGRAL = 360,
    JOG_ENABLE = 1u << 0, /* the next two bits of that field turn the motor */
};

static const uint8_t SIGNALS[SVL_CS_INPUT_SIGNAL_COUNT] = {
    SVL_INPUT_ENABLE,
    SVL_INPUT_SELECT_4,
    SVL_INPUT_POSITIVE_LIMIT,
    SVL_INPUT_NEGATIVE_LIMIT,
    SVL_INPUT_RESET_ALARM,
    SVL_INPUT_CLEAR_ERROR,
    SVL_INPUT_LIMIT_POSITIVE_TORQUE,
    SVL_INPUT_LIMIT_NEGATIVE_TORQUE,
    SVL_INPUT_CLAMP_ZERO,
    SVL_INPUT_HOME_SWITCH,
    SVL_INPUT_START_HOMING,
    SVL_INPUT_RUN_SEGMENTS,
};

static bool selects_segments(const struct svl_axis_settings *settings)
{
    return settings->position.source == SVL_SOURCE_TABLE &&
           settings->segments.sequence == SVL_SEQUENCE_SELECTED;
}

static bool selects(const struct svl_axis_settings *settings)
{
    return settings->speed.source.first == SVL_SOURCE_TABLE || selects_segments(settings);
}

int32_t svl_cs_input_function(const struct svl_axis_settings *settings, unsigned signal)
{
    const int32_t function = SIGNALS[signal];
    switch (function) {
    case SVL_INPUT_POSITIVE_LIMIT:
        return settings->own[SVL_CS_IGNORES_P_OT] != 0 ? SVL_INPUT_NONE : function;
    case SVL_INPUT_NEGATIVE_LIMIT:
        return settings->own[SVL_CS_IGNORES_N_OT] != 0 ? SVL_INPUT_NONE : function;
    case SVL_INPUT_LIMIT_POSITIVE_TORQUE:
        return selects(settings) ? SVL_INPUT_SELECT_2 : function;
    case SVL_INPUT_LIMIT_NEGATIVE_TORQUE:
        return selects(settings) ? SVL_INPUT_SELECT_1 : function;
    case SVL_INPUT_CLAMP_ZERO:
        return selects_segments(settings) && settings->own[SVL_CS_SELECTS_FROM_16] != 0
                   ? SVL_INPUT_SELECT_8
                   : function;
    default:
        return function;
    }
}

/* Each signal comes from its terminals, or from its bit of register 305. */
static void route_inputs(struct svl_axis_settings *settings)
{
    struct svl_terminal_settings *terminals = &settings->terminals;
    for (unsigned signal = 0; signal < SVL_CS_INPUT_SIGNAL_COUNT; signal++) {
        const int32_t function = svl_cs_input_function(settings, signal);
        const bool by_bus = ((uint32_t)settings->own[SVL_CS_BUS_INPUTS] & SVL_BIT(signal)) != 0;
        const bool opens_when_on =
            function == SVL_INPUT_POSITIVE_LIMIT || function == SVL_INPUT_NEGATIVE_LIMIT;
        terminals->virtual_input[signal].function = by_bus ? function : SVL_INPUT_NONE;
        for (unsigned i = 0; i < SVL_MAX_INPUTS; i++) {
            struct svl_terminal *input = &terminals->input[i];
            if (input->function == SIGNALS[signal]) {
                *input = (struct svl_terminal){by_bus ? SVL_INPUT_NONE : function,
                                               input->inverted != opens_when_on};
            }
        }
    }
}

/* The jog of register 3101 takes the axis from any mode, and passes the limit switches. */
static void adapt_jog(struct svl_axis_settings *settings)
{
    const int32_t jog = settings->own[SVL_CS_JOG];
    struct svl_terminal_settings *terminals = &settings->terminals;
    if ((jog & JOG_ENABLE) != 0) {
        settings->operation.enable = true;
        settings->operation.mode = SVL_MODE_NONE;
        settings->position.ignores_limit_switches = true;
        terminals->virtual_input[SVL_CS_INPUT_SIGNAL_COUNT].function = SVL_INPUT_JOG_POSITIVE;
        terminals->virtual_input[SVL_CS_INPUT_SIGNAL_COUNT + 1].function = SVL_INPUT_JOG_NEGATIVE;
        terminals->virtual_levels |= jog >> 1 << SVL_CS_INPUT_SIGNAL_COUNT;
    }
}

static int32_t join_words(int32_t low, int32_t high)
{
    return (int32_t)((uint32_t)low + ((uint32_t)high << 16));
}

static void adapt_motor(struct svl_axis_settings *settings)
{
    const int32_t *own = settings->own;
    struct svl_motor_data *motor = &settings->motor;
    const struct svl_gear pulse = {motor->counts_per_turn, svl_cs_turn_pulses(motor)};
    motor->encoder_offset_counts +=
        (int32_t)svl_gear_counts(pulse, own[SVL_CS_MAGNET_PULSES] - FACTORY_MAGNET_PULSES);
    /* The current loop takes its integral gain from the resistance. */
    motor->resistance_ohm *= (float)own[SVL_CS_CURRENT_INTEGRAL] / FACTORY_CURRENT_INTEGRAL;

    settings->position.starts_at_zero |= motor->encoder_kind != SVL_ENCODER_MULTI_TURN;
    if (settings->position.starts_at_zero) {
        motor->encoder_kind = SVL_ENCODER_SINGLE_TURN;
    }
    const int64_t turns = join_words(own[SVL_CS_ZERO_TURNS_LOW], own[SVL_CS_ZERO_TURNS_HIGH]);
    settings->position.start_origin_counts =
        (int32_t)(turns * motor->counts_per_turn +
                  join_words(own[SVL_CS_ZERO_ANGLE_LOW], own[SVL_CS_ZERO_ANGLE_HIGH]));
}

static void adapt_commands(struct svl_axis_settings *settings)
{
    const int32_t *own = settings->own;
    if (own[SVL_CS_USES_PN012] == 0) {
        settings->gear.feed_units = svl_cs_turn_pulses(&settings->motor);
    }
    if (own[SVL_CS_POSITIONS_BY_BUS] != 0 && settings->position.source == SVL_SOURCE_TABLE) {
        settings->position.source = SVL_SOURCE_PARAMETER;
    }
    settings->move.target_units = join_words(settings->move.target_units, own[SVL_CS_TARGET_HIGH]);
    for (unsigned i = 0; i < SVL_MAX_SEGMENTS; i++) {
        settings->segments.list[i].position_units += SVL_CS_UPPER_PART * own[i];
    }
    settings->segments.count = own[SVL_CS_LAST_SEGMENT] + 1;
    settings->homing.offset_units += SVL_CS_UPPER_PART * own[SVL_CS_HOME_OFFSET_UPPER];
    if (own[SVL_CS_RAMPS_ONLY] != 0) {
        settings->speed.smoothing_s = 0.0f;
    }
    struct svl_torque_settings *torque = &settings->torque;
    torque->positive_speed_limit_rad_s = fabsf(torque->positive_speed_limit_rad_s);
    torque->negative_speed_limit_rad_s = torque->positive_speed_limit_rad_s;
}

static void adapt_to_canopen(struct svl_axis_settings *settings)
{
    const int32_t *own = settings->own;
    /* The factory's feed of 1/1 stands for no conversion: its speeds and windows are in pulses. */
    const bool has_feed = own[SVL_CS_CAN_FEED_UNITS] != 1 || own[SVL_CS_CAN_FEED_TURNS] != 1;
    settings->gear.numerator = own[SVL_CS_CAN_MOTOR_TURNS];
    settings->gear.denominator = own[SVL_CS_CAN_SHAFT_TURNS];
    settings->gear.feed_units =
        has_feed ? own[SVL_CS_CAN_FEED_UNITS] : svl_cs_turn_pulses(&settings->motor);
    settings->gear.feed_turns = own[SVL_CS_CAN_FEED_TURNS];
    settings->position.window_counts = own[SVL_CS_CAN_WINDOW_UNITS];
    settings->position.window_s = 0.001f * (float)own[SVL_CS_CAN_WINDOW_MS];
    settings->profile.velocity_window_rad_s = 0.0f;
    settings->profile.velocity_window_units_s = (float)own[SVL_CS_CAN_VELOCITY_WINDOW];
    settings->profile.velocity_window_s = 0.001f * (float)own[SVL_CS_CAN_VELOCITY_WINDOW_MS];
    settings->stop.disable = SVL_STOP_COAST;
    settings->stop.fault = SVL_STOP_COAST;
    settings->stop.power_cut = SVL_STOP_COAST;
    settings->stop.overtravel = own[SVL_CS_CAN_OVERTRAVEL];
}

static void adapt_travel(struct svl_axis_settings *settings)
{
    settings->pulses.owed_at_limit |= svl_stop_sequel(settings->stop.overtravel) == SVL_THEN_HOLD;
    /* The factory's 607Dh is one short of the core's word for an endless axis. */
    if (settings->position.soft_minimum_units == -INT32_MAX) {
        settings->position.soft_minimum_units = INT32_MIN;
    }
}

static void adapt_brake(struct svl_axis_settings *settings, bool faulted)
{
    const float lead_s = 0.001f * (float)settings->own[SVL_CS_BRAKE_LEAD_MS];
    const bool has_output = svl_find_terminal(settings->terminals.output, SVL_MAX_OUTPUTS,
                                              SVL_OUTPUT_BRAKE_RELEASED) >= 0;
    if (has_output) {
        settings->brake.lead_s = svl_max(lead_s, 0.0f);
        settings->operation.energise_s = svl_max(-lead_s, settings->operation.energise_s);
    }
    if (faulted || !has_output) {
        settings->brake.engage_s = 0.0f;
    }
}

unsigned svl_cs_situation(const struct svl_drive *drive, unsigned axis)
{
    const struct svl_channel *channel = &drive->channels[axis];
    const uint32_t inputs = SVL_BIT(SVL_INPUT_SELECT_4) | SVL_BIT(SVL_INPUT_HOME_SWITCH);
    return (channel->axis.functions & inputs) | svl_alarms_have_fault(&channel->axis.alarms) |
           channel->own_memory[SVL_CS_CLAMPED] << SVL_INPUT_CLAMP_ZERO;
}

void svl_cs_adapt(const struct svl_drive *drive, unsigned axis, struct svl_axis_settings *settings)
{
    adapt_motor(settings);
    adapt_commands(settings);
    if (settings->operation.mode == SVL_MODE_PROFILE) {
        adapt_to_canopen(settings);
    }
    adapt_brake(settings, svl_alarms_have_fault(&drive->channels[axis].axis.alarms));
    route_inputs(settings);
    adapt_jog(settings);
    adapt_travel(settings);
    if (drive->channels[axis].own_memory[SVL_CS_CLAMPED] != 0) {
        settings->speed.zero_rad_s =
            INFINITY; /* once it has caught, it holds against any command */
    }

    /* Decoded afresh, since one write to register 305 may bring /HOME and /SHOM together. */
    const uint32_t on =
        svl_decode_inputs(&settings->terminals, drive->debouncer.levels, 0, 0).active;
    settings->gain.without_integral = !selects(settings) && (on & SVL_BIT(SVL_INPUT_SELECT_4)) != 0;
    if (settings->homing.method == SVL_HOME_HERE && (on & SVL_BIT(SVL_INPUT_HOME_SWITCH)) != 0) {
        settings->homing.trigger = SVL_TRIGGER_INPUT_RETURNS;
    }
}
