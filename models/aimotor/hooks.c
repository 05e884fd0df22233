#include "models/aimotor/hooks.h"

#include "firmware/drive.h"

/* The bits of H32_03. */
enum {
    HAS_PULSES_AND_CAN = 1u << 0,
    HAS_ETHERCAT = 1u << 1,
    HAS_STO = 1u << 3,
    IS_FOR_220_V = 1u << 9,
};

/* Under a master, 607Dh holds once it is narrower than from the factory. */
static void adapt(const struct svl_drive *drive, unsigned axis, struct svl_axis_settings *settings)
{
    (void)drive;
    (void)axis;
    struct svl_position_settings *position = &settings->position;
    const int32_t minimum_units = settings->own[SVL_OWN_MINIMUM_UNITS];
    const int32_t maximum_units = settings->own[SVL_OWN_MAXIMUM_UNITS];
    const bool is_narrowed = minimum_units > -INT32_MAX || maximum_units < INT32_MAX;
    if (settings->operation.mode != SVL_MODE_PROFILE || !is_narrowed) {
        return;
    }
    position->soft_minimum_units = minimum_units;
    position->soft_maximum_units = maximum_units;
    if (position->soft_limits == SVL_SOFT_LIMITS_OFF) {
        position->soft_limits = SVL_SOFT_LIMITS_ON;
    }
}

static unsigned situation(const struct svl_drive *drive, unsigned axis)
{
    (void)drive;
    (void)axis;
    return 0;
}

// NOLINTBEGIN(readability-non-const-parameter): the hooks' type leaves `memory` writable
static uint64_t causes(const struct svl_drive *drive, unsigned axis, uint32_t *memory)
{
    (void)axis;
    (void)memory;
    return svl_cause_if(SVL_CAUSE_SAME_NODE_ID,
                        drive->has_canopen && drive->canopen->node.has_twin);
}

static uint32_t outputs(const struct svl_drive *drive, unsigned axis, uint32_t *memory)
{
    (void)memory;
    return drive->channels[axis].axis.gauges.outputs;
}
// NOLINTEND(readability-non-const-parameter)

static void observe(const struct svl_drive *drive, unsigned axis, struct svl_signals *signals)
{
    const bool is_ethercat_variant =
        drive->has_slave &&
        drive->channels[axis].axis.config->settings.operation.mode == SVL_MODE_PROFILE;
    signals->own[SVL_SHOWN_FEATURES] =
        HAS_PULSES_AND_CAN | HAS_STO | IS_FOR_220_V | (is_ethercat_variant ? HAS_ETHERCAT : 0);
    signals->own[SVL_SHOWN_PDI_ERRORS] = (int32_t)(signals->bus.errors.processing >> 8);
}

const struct svl_hooks svl_model_aimotor_hooks = {
    .adapt = adapt,
    .situation = situation,
    .causes = causes,
    .outputs = outputs,
    .observe = observe,
};
