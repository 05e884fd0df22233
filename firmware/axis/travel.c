#include "firmware/axis/travel.h"

static bool has_soft_limits(const struct svl_axis *axis)
{
    const struct svl_position_settings *position = &axis->config->settings.position;
    /* The widest limits are none, so that an endless axis may pass the 32-bit wrap. */
    const bool widest =
        position->soft_minimum_units == INT32_MIN && position->soft_maximum_units == INT32_MAX;
    const bool crossed = position->soft_minimum_units >= position->soft_maximum_units;
    const bool spared =
        position->soft_limits_need_position && axis->demand.order.kind >= SVL_ORDER_SPEED;
    return !widest && !crossed && !spared &&
           (position->soft_limits == SVL_SOFT_LIMITS_ON ||
            (position->soft_limits == SVL_SOFT_LIMITS_ONCE_HOMED && axis->origin.is_set));
}

static void place_soft_limits(struct svl_axis *axis)
{
    const struct svl_axis_config *config = axis->config;
    const struct svl_position_settings *position = &config->settings.position;
    const int64_t offset_units = axis->origin.offset_units;
    const int64_t least =
        svl_gear_counts(config->gear, position->soft_minimum_units - offset_units);
    const int64_t most = svl_gear_counts(config->gear, position->soft_maximum_units - offset_units);
    const bool mirrored = config->settings.profile.invert_position;
    axis->travel.minimum_counts = axis->origin.counts + (mirrored ? -most : least);
    axis->travel.maximum_counts = axis->origin.counts + (mirrored ? -least : most);
}

uint64_t svl_watch_travel(struct svl_axis *axis)
{
    const struct svl_position_settings *position = &axis->config->settings.position;
    const uint32_t functions = position->ignores_limit_switches ? 0 : axis->functions;
    struct svl_travel *travel = &axis->travel;
    travel->positive_switch = (functions & SVL_BIT(SVL_INPUT_POSITIVE_LIMIT)) != 0;
    travel->negative_switch = (functions & SVL_BIT(SVL_INPUT_NEGATIVE_LIMIT)) != 0;
    travel->has_soft_limits = has_soft_limits(axis);

    bool high = travel->positive_switch || axis->pilot.at_soft_limit > 0;
    bool low = travel->negative_switch || axis->pilot.at_soft_limit < 0;
    if (travel->has_soft_limits) {
        place_soft_limits(axis);
        const int64_t here = axis->feedback.position_counts;
        high = high || here > travel->maximum_counts + position->window_counts;
        low = low || here < travel->minimum_counts - position->window_counts;
    }
    const bool searching = svl_homing_busy(&axis->homing) && !axis->homing.returning;
    return svl_cause_if(SVL_CAUSE_POSITIVE_LIMIT, high && !searching) |
           svl_cause_if(SVL_CAUSE_NEGATIVE_LIMIT, low && !searching) |
           svl_cause_if(SVL_CAUSE_BOTH_LIMITS, travel->positive_switch && travel->negative_switch);
}
