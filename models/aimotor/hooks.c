#include "models/aimotor/hooks.h"

#include <string.h>

#include "firmware/drive.h"

/* The bits of H32_03. */
enum {
    HAS_PULSES_AND_CAN = 1u << 0,
    HAS_ETHERCAT = 1u << 1,
    HAS_STO = 1u << 3,
    IS_FOR_220_V = 1u << 9,
};

/* The hooks' memory holds the speed of the recent past, in slices of equal time. */
enum {
    KEPT_OPEN_MS, /* these two are of the slice that is not yet full */
    KEPT_OPEN_SUM,
    KEPT_MEANS, /* of the full ones, the newest first */
    SLICES = SVL_OWN_MEMORY_WORDS - KEPT_MEANS,
};

static const float KEPT_RAD_S = SVL_RPM / 16.0f;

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

// NOLINTNEXTLINE(readability-non-const-parameter): the hooks' type leaves `memory` writable
static uint64_t causes(const struct svl_drive *drive, unsigned axis, uint32_t *memory)
{
    (void)axis;
    (void)memory;
    return svl_cause_if(SVL_CAUSE_SAME_NODE_ID,
                        drive->has_canopen && drive->canopen->node.has_twin);
}

/* Each millisecond. The speed counts as even within the oldest slice. */
static float step_mean_rad_s(uint32_t *memory, float speed_rad_s, uint32_t window_ms)
{
    const uint32_t slice_ms = 1 + window_ms / SLICES;
    memory[KEPT_OPEN_SUM] += (uint32_t)svl_round(speed_rad_s / KEPT_RAD_S);
    if (++memory[KEPT_OPEN_MS] >= slice_ms) {
        memmove(&memory[KEPT_MEANS + 1], &memory[KEPT_MEANS], (SLICES - 1) * sizeof *memory);
        memory[KEPT_MEANS] = (uint32_t)svl_round((float)(int32_t)memory[KEPT_OPEN_SUM] /
                                                 (float)memory[KEPT_OPEN_MS]);
        memory[KEPT_OPEN_SUM] = 0;
        memory[KEPT_OPEN_MS] = 0;
    }

    float sum = (float)(int32_t)memory[KEPT_OPEN_SUM];
    uint32_t left_ms = window_ms - memory[KEPT_OPEN_MS];
    for (const uint32_t *mean = &memory[KEPT_MEANS]; left_ms > 0; mean++) {
        const uint32_t taken_ms = left_ms < slice_ms ? left_ms : slice_ms;
        sum += (float)taken_ms * (float)(int32_t)*mean;
        left_ms -= taken_ms;
    }
    return KEPT_RAD_S * sum / (float)window_ms;
}

/* The margin lets a speed that shows as the threshold count as having reached it. */
static uint32_t outputs(const struct svl_drive *drive, unsigned number, uint32_t *memory)
{
    const struct svl_axis *axis = &drive->channels[number].axis;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const int32_t window_ms = settings->own[SVL_OWN_MEAN_SPEED_MS];
    const float mean_rad_s =
        step_mean_rad_s(memory, axis->speed_rad_s, window_ms > 0 ? (uint32_t)window_ms : 1);
    const bool reached = fabsf(mean_rad_s) + 0.5f * SVL_RPM >= settings->speed.reached_rad_s;
    const uint32_t bit = SVL_BIT(SVL_OUTPUT_SPEED_REACHED);
    return (axis->gauges.outputs & ~bit) | (reached ? bit : 0);
}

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
