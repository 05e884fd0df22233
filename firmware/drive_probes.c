#include "firmware/drive_probes.h"

enum {
    BITS_PER_PROBE = 8
};

/* Straight from the sample, past the debouncer, whose delay would be a position error. */
static struct svl_probe_trigger trigger_of(const struct svl_axis_config *config, unsigned number,
                                           unsigned function, const struct svl_sample *sample)
{
    static const uint8_t INPUTS[] = {
        [SVL_PROBE_INPUT_1] = SVL_INPUT_PROBE_1,
        [SVL_PROBE_INPUT_2] = SVL_INPUT_PROBE_2,
        [SVL_PROBE_HOME_SWITCH] = SVL_INPUT_HOME_SWITCH,
    };
    const struct svl_axis_settings *settings = &config->settings;
    const int32_t source = (function & SVL_PROBE_ON_INDEX) != 0 ? SVL_PROBE_INDEX
                           : (function & SVL_PROBE_ON_CHOSEN_SOURCE) != 0
                               ? settings->profile.probe_source[number]
                               : SVL_PROBE_INPUT_1 + (int32_t)number;
    if (source == SVL_PROBE_INDEX) {
        return (struct svl_probe_trigger){.counts_per_turn = settings->motor.counts_per_turn};
    }
    const int terminal = config->input_of[INPUTS[source]];
    if (terminal < 0) {
        return (struct svl_probe_trigger){0};
    }
    return (struct svl_probe_trigger){
        .level = ((sample->inputs ^ config->inverted_inputs) & SVL_BIT(terminal)) != 0,
        .age = sample->input_age[terminal],
    };
}

void svl_channel_probe(struct svl_channel *channel, int32_t function,
                       const struct svl_sample *sample)
{
    const struct svl_axis *axis = &channel->axis;
    const uint32_t levels = sample->inputs ^ axis->config->inverted_inputs;
    const int64_t position_counts = axis->feedback.position_counts;
    if (function == channel->probed_function && levels == channel->probed_levels &&
        svl_probe_is_quiet(&channel->probes[0], position_counts) &&
        svl_probe_is_quiet(&channel->probes[1], position_counts)) {
        channel->probes[0].last_position_counts = position_counts;
        channel->probes[1].last_position_counts = position_counts;
        return;
    }
    channel->probed_function = function;
    channel->probed_levels = levels;
    for (unsigned i = 0; i < SVL_PROBE_COUNT; i++) {
        const unsigned own = (uint32_t)function >> (BITS_PER_PROBE * i);
        if ((own & SVL_PROBE_ENABLE) != 0 || channel->probes[i].enabled) {
            svl_probe_tick(&channel->probes[i], own, trigger_of(axis->config, i, own, sample),
                           position_counts);
        }
    }
}

static int64_t units_of(const struct svl_axis *axis, const struct svl_latch *latch)
{
    return latch->count != 0 || latch->position_counts != 0
               ? svl_counts_to_units(axis, latch->position_counts)
               : 0;
}

void svl_channel_observe_probes(const struct svl_channel *channel, struct svl_signals *signals)
{
    signals->probe_status = 0;
    for (unsigned i = 0; i < SVL_PROBE_COUNT; i++) {
        const struct svl_probe *probe = &channel->probes[i];
        signals->probe_status |= (int32_t)(svl_probe_status(probe) << (BITS_PER_PROBE * i));
        signals->probe[i] = (struct svl_probe_signals){
            .rising_units = units_of(&channel->axis, &probe->rising),
            .falling_units = units_of(&channel->axis, &probe->falling),
            .rising_count = probe->rising.count,
            .falling_count = probe->falling.count,
        };
    }
}
