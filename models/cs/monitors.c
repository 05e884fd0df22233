/* The Un monitors and the objects whose form is the CS series' own. */
#include "firmware/cia402/units.h"
#include "firmware/cia402/words.h"
#include "models/cs/hooks.h"

enum {
    HISTORY_LENGTH = 10,
    ALARMS_SHOWN = 16,
};

static void split(int32_t *parts, int64_t count)
{
    parts[0] = (int32_t)(count % SVL_CS_UPPER_PART);
    parts[1] = (int32_t)(count / SVL_CS_UPPER_PART);
}

/* Un009 to Un014 count from power-on, so that the command and the feedback can be compared. */
static void observe_counters(const struct svl_channel *channel, struct svl_signals *signals)
{
    const struct svl_axis *axis = &channel->axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const uint32_t *memory = channel->own_memory;
    const uint64_t start = (uint64_t)memory[SVL_CS_START_HIGH] << 32 | memory[SVL_CS_START_LOW];
    const int64_t here_counts = axis->feedback.position_counts;
    const int64_t fed_back = svl_gear_units(axis->config->gear, here_counts - (int64_t)start);
    const int64_t deviation =
        channel->local.follows_pulses
            ? svl_gear_units(axis->config->gear, channel->local.pulse_target_counts - here_counts)
            : signals->following_error_units;
    const bool by_pulses = settings->operation.mode == SVL_MODE_POSITION &&
                           settings->position.source == SVL_SOURCE_PULSES;
    split(&signals->own[SVL_CS_COMMAND_LOWER], by_pulses ? signals->pulses : fed_back + deviation);
    split(&signals->own[SVL_CS_FEEDBACK_LOWER], fed_back);
    split(&signals->own[SVL_CS_DEVIATION_LOWER], deviation);
}

static void observe_motor(const struct svl_axis_settings *settings, struct svl_signals *signals)
{
    const struct svl_motor_data *motor = &settings->motor;
    const struct svl_gear pulse = {motor->counts_per_turn, svl_cs_turn_pulses(motor)};
    const bool by_torque = settings->operation.mode == SVL_MODE_TORQUE;
    int32_t *own = signals->own;
    own[SVL_CS_POSITION_HIGH] = (int32_t)((uint64_t)signals->position_units >> 16);
    own[SVL_CS_POSITION_PULSES] = (int32_t)svl_gear_units(pulse, signals->position_counts);
    own[SVL_CS_COMMAND_PULSES] = (int32_t)svl_gear_units(pulse, signals->command_counts);
    own[SVL_CS_ANGLE_PULSES] =
        (int32_t)((int64_t)signals->encoder_counts * pulse.denominator / pulse.numerator);
    own[SVL_CS_TURNS_HIGH] = (int32_t)((uint32_t)signals->encoder_turns >> 16);
    own[SVL_CS_COUNTS_HIGH] = signals->encoder_counts >> 16;
    own[SVL_CS_TORQUE_COMMAND_PCT] =
        by_torque ? svl_round(100.0f * settings->torque.command_pu) : 0;
    own[SVL_CS_INERTIA_PCT] = svl_round(100.0f * settings->gain.inertia_ratio);
    own[SVL_CS_TURN_PULSES] = pulse.denominator;
    own[SVL_CS_RATED_MA] = svl_round(1000.0f * motor->rated_current_a);
    own[SVL_CS_RATED_MNM] = svl_round(1000.0f * motor->rated_torque_nm);
    own[SVL_CS_MAXIMUM_RPM] = svl_round(motor->max_speed_rad_s / SVL_RPM);
}

/* Bit n of the result is bit `places[n]` of the word. */
static int32_t gather(int32_t word, const uint8_t *places, unsigned count)
{
    uint32_t bits = 0;
    for (unsigned i = 0; i < count; i++) {
        bits |= ((uint32_t)word >> places[i] & 1u) << i;
    }
    return (int32_t)bits;
}

/* C, B, A, W, V and U, from bit 0 up. */
static int32_t encoder_pins(const struct svl_feedback *feedback)
{
    const uint32_t third_turn = UINT32_MAX / 3;
    const uint32_t counts = (uint32_t)feedback->encoder_counts;
    uint32_t bits = (uint32_t)(counts == 0) | (counts & 2u) | ((counts + 1) & 2u) << 1;
    for (unsigned phase = 0; phase < 3; phase++) {
        bits |= (~(feedback->phase - phase * third_turn) >> 31) << (5 - phase);
    }
    return (int32_t)bits;
}

static void observe_terminals(const struct svl_axis *axis, struct svl_signals *signals)
{
    static const uint8_t INPUT_PINS[] = {7, 6, 5, 4, 3, 2, 1, 0};
    static const uint8_t OUTPUT_PINS[] = {0, 3, 1, 2};
    static const uint8_t OUTPUTS[] = {
        SVL_OUTPUT_READY, SVL_CS_OUTPUT_COIN, SVL_OUTPUT_TURNING, SVL_OUTPUT_BRAKE_RELEASED,
        SVL_CS_OUTPUT_OT, SVL_CS_OUTPUT_RD,   SVL_CS_OUTPUT_CLT,  SVL_CS_OUTPUT_PGZ,
    };
    const struct svl_axis_settings *settings = &axis->config->settings;
    uint8_t inputs[SVL_CS_INPUT_SIGNAL_COUNT];
    for (unsigned signal = 0; signal < SVL_COUNT_OF(inputs); signal++) {
        inputs[signal] = (uint8_t)svl_cs_input_function(settings, signal);
    }
    int32_t *own = signals->own;
    own[SVL_CS_INPUT_PINS] = gather(signals->inputs, INPUT_PINS, SVL_COUNT_OF(INPUT_PINS));
    own[SVL_CS_OUTPUT_PINS] = gather(signals->outputs, OUTPUT_PINS, SVL_COUNT_OF(OUTPUT_PINS));
    own[SVL_CS_INPUT_SIGNALS] = gather(signals->input_functions, inputs, SVL_COUNT_OF(inputs));
    own[SVL_CS_INPUT_SIGNALS_HIGH] = own[SVL_CS_INPUT_SIGNALS] >> 8;
    own[SVL_CS_OUTPUT_SIGNALS] = gather(signals->output_functions, OUTPUTS, SVL_COUNT_OF(OUTPUTS));
    own[SVL_CS_ENCODER_PINS] =
        settings->own[SVL_CS_ENCODER] == SVL_CS_INCREMENTAL ? encoder_pins(&axis->feedback) : 0;
}

static void observe_alarms(const struct svl_alarms *alarms, struct svl_signals *signals)
{
    uint32_t bits = 0;
    for (size_t i = 0; svl_alarms_have_fault(alarms) && i < alarms->model->alarm_count; i++) {
        const unsigned number = alarms->model->alarms[i].number;
        bits |= alarms->active[i] && number <= ALARMS_SHOWN ? SVL_BIT(number - 1) : 0;
    }
    int32_t count = 0;
    while (count < HISTORY_LENGTH && signals->recent_numbers[count] != 0) {
        count++;
    }
    signals->own[SVL_CS_ALARMS] = (int32_t)bits;
    signals->own[SVL_CS_ALARMS_HIGH] = (int32_t)(bits >> 8);
    signals->own[SVL_CS_HISTORY_COUNT] = count;
}

/* 607Eh turns the commands round, and not the readings. Two bits of 6041h are never set. */
static void correct_profile(const struct svl_axis *axis, struct svl_profile_signals *profile)
{
    profile->position_units = svl_position_polarity(axis, profile->position_units);
    profile->velocity_units_s = svl_velocity_polarity(axis, profile->velocity_units_s);
    profile->statusword &= ~(SVL_STATUS_REMOTE | SVL_STATUS_WARNING);
}

void svl_cs_observe(const struct svl_drive *drive, unsigned axis, struct svl_signals *signals)
{
    const struct svl_channel *channel = &drive->channels[axis];
    observe_counters(channel, signals);
    observe_motor(&channel->axis.config->settings, signals);
    observe_terminals(&channel->axis, signals);
    observe_alarms(&channel->axis.alarms, signals);
    correct_profile(&channel->axis, &signals->profile);
    signals->own[SVL_CS_SEGMENT] = channel->local.segments.current;
}
