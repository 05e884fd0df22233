#include "firmware/drive_compare.h"

void svl_channel_aim_compare(struct svl_channel *channel)
{
    const struct svl_axis *axis = &channel->axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const bool was_on = channel->compare_outputs != 0;
    const bool wanted = settings->compare.width_s > 0.0f && axis->power.state != SVL_AXIS_STARTING;
    channel->compare_outputs =
        wanted ? svl_terminals_with(settings->terminals.output, SVL_MAX_OUTPUTS, SVL_OUTPUT_COMPARE)
               : 0;
    if (channel->compare_outputs == 0) {
        return;
    }
    if (!was_on) {
        svl_compare_rest(&channel->compare, axis->feedback.position_counts);
    }
    const int64_t here_units = svl_counts_to_units(axis, axis->feedback.position_counts);
    int64_t points_counts[SVL_COMPARE_POINTS];
    for (unsigned i = 0; i < SVL_COMPARE_POINTS; i++) {
        const uint32_t units = (uint32_t)settings->compare.position_units[i] +
                               ((uint32_t)settings->compare.upper_half[i] << 16);
        points_counts[i] = svl_units_to_counts(axis, svl_unwrap((int32_t)units, here_units));
    }
    svl_compare_configure(&channel->compare, &settings->compare, points_counts,
                          settings->motor.counts_per_turn);
}

void svl_channel_compare(struct svl_channel *channel, struct svl_actuation *actuation)
{
    const struct svl_timed_level level =
        svl_compare_tick(&channel->compare, channel->axis.feedback.position_counts,
                         (uint32_t)(SVL_TICK_NS + actuation->period_trim_ns));
    const uint32_t terminals = channel->compare_outputs;
    /* They come here at their resting levels, which have the polarity. */
    actuation->outputs ^= level.on ? terminals : 0;
    if (level.flips) {
        actuation->flipping_outputs |= terminals;
        for (unsigned i = 0; terminals >> i != 0; i++) {
            if ((terminals & SVL_BIT(i)) != 0) {
                actuation->flip_delay_ns[i] = level.delay_ns;
            }
        }
    }
}
