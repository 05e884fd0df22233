#include "models/b1e/hooks.h"

#include "firmware/cia402/units.h"
#include "firmware/cia402/words.h"
#include "firmware/drive.h"

/* The words of the hooks' memory. */
enum {
    KEPT_AL_STATE,
};

static bool are_mains_off(const struct svl_drive *drive, unsigned axis)
{
    return drive->supply.mainless_ms >=
           (uint32_t)drive->dictionary.axis[axis].own[SVL_OWN_MAINS_OFF_MS];
}

static bool is_in_csp(const struct svl_channel *channel)
{
    return channel->cia402.mode == SVL_PROFILE_CYCLIC_POSITION;
}

/* That of a fault, a quick stop or a disable; SVL_STOP_USUAL if none is under way. */
static enum svl_stop outranking_stop(const struct svl_channel *channel)
{
    const struct svl_states *states = &channel->cia402.states;
    if (channel->axis.power.state == SVL_AXIS_STOPPING) {
        return svl_stop_method(channel->axis.power.stop);
    }
    return states->state == SVL_QUICK_STOP_ACTIVE ? svl_stop_method(states->stop) : SVL_STOP_USUAL;
}

static unsigned situation(const struct svl_drive *drive, unsigned axis)
{
    const struct svl_channel *channel = &drive->channels[axis];
    return 4 * outranking_stop(channel) + 2 * is_in_csp(channel) + are_mains_off(drive, axis);
}

static void adapt(const struct svl_drive *drive, unsigned axis, struct svl_axis_settings *settings)
{
    const struct svl_channel *channel = &drive->channels[axis];
    if (settings->stop.mains_loss == SVL_MAINS_LOSS_DISABLES && !are_mains_off(drive, axis)) {
        settings->stop.mains_loss = SVL_MAINS_LOSS_RUNS_ON;
    }
    if (!is_in_csp(channel)) {
        settings->position.soft_limits = SVL_SOFT_LIMITS_OFF;
    }
    const enum svl_stop stop = outranking_stop(channel);
    if (stop != SVL_STOP_USUAL) {
        settings->stop.overtravel = (int32_t)stop | SVL_THEN_HOLD;
    }
}

static bool is_beyond_32_bits(int64_t units)
{
    return units < INT32_MIN || units > INT32_MAX;
}

static bool has_wrapped_within_limits(const struct svl_channel *channel)
{
    const struct svl_axis *axis = &channel->axis;
    const struct svl_position_settings *position = &axis->config->settings.position;
    if (!is_in_csp(channel) || !axis->origin.is_set ||
        position->soft_minimum_units >= position->soft_maximum_units) {
        return false;
    }
    return is_beyond_32_bits(svl_counts_to_units(axis, axis->feedback.position_counts)) ||
           (axis->demand.order.kind == SVL_ORDER_FOLLOW &&
            is_beyond_32_bits(channel->cia402.cyclic_position.target_units));
}

/* The core has its own cause for an enabled axis that leaves OP, and an AL error has its alarm. */
static bool has_bus_fallen(const struct svl_slave *slave, const struct svl_channel *channel,
                           uint32_t *last_state)
{
    const uint32_t before = *last_state;
    *last_state = slave->state;
    const enum svl_device_state shown = channel->cia402.states.shown;
    return slave->state < before && slave->error.reason == SVL_AL_SOUND &&
           (shown == SVL_OPERATION_ENABLED || shown == SVL_QUICK_STOP_ACTIVE) &&
           !(before == SVL_AL_OP && channel->axis.demand.enable);
}

static uint64_t causes(const struct svl_drive *drive, unsigned axis, uint32_t *memory)
{
    const struct svl_channel *channel = &drive->channels[axis];
    return svl_cause_if(SVL_CAUSE_BUS_FELL_UNDER_POWER,
                        has_bus_fallen(&drive->slave, channel, &memory[KEPT_AL_STATE])) |
           svl_cause_if(SVL_CAUSE_WRAPPED_WITHIN_LIMITS, has_wrapped_within_limits(channel));
}

// NOLINTNEXTLINE(readability-non-const-parameter): the hooks' type leaves `memory` writable
static uint32_t outputs(const struct svl_drive *drive, unsigned axis, uint32_t *memory)
{
    (void)memory;
    return drive->channels[axis].axis.gauges.outputs;
}

/* Only the cyclic modes have bit 11, and there a Pr5.14 of 0 sets it even without power. */
static void observe(const struct svl_drive *drive, unsigned axis, struct svl_signals *signals)
{
    const struct svl_channel *channel = &drive->channels[axis];
    if (channel->cia402.mode < SVL_PROFILE_CYCLIC_POSITION) {
        signals->profile.statusword &= ~(int32_t)SVL_STATUS_LIMIT;
    } else if (channel->axis.config->settings.torque.positive_limit_pu == 0.0f) {
        signals->profile.statusword |= SVL_STATUS_LIMIT;
    }
}

const struct svl_hooks svl_model_b1e_hooks = {
    .adapt = adapt,
    .situation = situation,
    .causes = causes,
    .outputs = outputs,
    .observe = observe,
};
