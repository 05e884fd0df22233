#include "firmware/drive_pulses.h"

enum {
    EDGES_PER_PULSE = 4
};

static void put_out_position(struct svl_drive *drive, const struct svl_axis *axis)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const struct svl_pulse_output_settings *output = &settings->pulse_output;
    const struct svl_gear divider = {EDGES_PER_PULSE * output->pulses_per_turn,
                                     settings->motor.counts_per_turn};
    const int64_t edges = svl_gear_counts(divider, axis->feedback.position_counts);
    drive->output_edges = output->inverted ? -edges : edges;

    /* A terminal with this function carries one of the two phases. */
    drive->pulsing_outputs = 0;
    for (unsigned i = 0; i < drive->model->output_count && (drive->output_edges & 2) != 0; i++) {
        const bool pulses = settings->terminals.output[i].function == SVL_OUTPUT_PULSES;
        drive->pulsing_outputs |= pulses ? SVL_BIT(i) : 0;
    }
}

void svl_drive_step_pulses(struct svl_drive *drive, const struct svl_sample *sample,
                           struct svl_actuation *actuation)
{
    struct svl_channel *channel = &drive->channels[0];
    const struct svl_axis_settings *settings = &channel->axis.config->settings;
    svl_local_take_pulses(&channel->local, &channel->axis, sample->pulse_count);
    if (settings->pulse_output.pulses_per_turn > 0 && !settings->pulse_output.muted) {
        put_out_position(drive, &channel->axis);
    }
    actuation->output_edges = (uint16_t)drive->output_edges;
    actuation->pulse_counter = (struct svl_pulse_counter){
        .format = (uint8_t)settings->pulses.format,
        .falling_edge = settings->pulses.falling_edge,
        .highest_hz = settings->pulses.highest_hz,
    };
}

void svl_drive_observe_pulses(const struct svl_drive *drive, struct svl_signals *signals)
{
    const struct svl_channel *channel = &drive->channels[0];
    const struct svl_axis_settings *settings = &channel->axis.config->settings;
    const struct svl_local *local = &channel->local;
    const bool by_pwm = svl_chosen_source(&settings->speed.source) == SVL_SOURCE_PWM;
    signals->pulses = local->pulses.total;
    signals->pulse_rate_hz = local->pulses.display_hz;
    signals->pulse_speed_rad_s = local->pulses.display_hz * channel->axis.config->rad_per_unit;
    signals->analog_v = local->analog.input_v;
    signals->pwm_duty = local->analog.duty;
    signals->analog_or_pwm = by_pwm ? local->analog.duty : local->analog.input_v;
    signals->output_edges = drive->output_edges;
}
