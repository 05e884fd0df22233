/*
 * What a model's tables cannot say, in a few functions of its own. They only read the drive.
 *
 * A table ties a parameter to `own[N]`, and a monitor to `signal.own[N]`, where the core has no
 * member for it. The model's hooks.h names those numbers, and its own causes and outputs.
 */
#pragma once

#include "firmware/base/settings.h"
#include "firmware/base/signals.h"

enum {
    SVL_OWN_MEMORY_WORDS = 16
};

struct svl_drive;
struct svl_parameter;

/* A model with hooks has the first five. `memory` is theirs, for one axis; it starts as zeros. */
struct svl_hooks {
    /* In the background: finishes the settings after a write, and when the situation changes. */
    void (*adapt)(const struct svl_drive *drive, unsigned axis, struct svl_axis_settings *settings);
    unsigned (*situation)(const struct svl_drive *drive, unsigned axis);

    /* Each millisecond, before the axis's step: bit n is the cause SVL_FIRST_OWN_CAUSE + n. */
    uint64_t (*causes)(const struct svl_drive *drive, unsigned axis, uint32_t *memory);
    /* After the step: the axis's set of outputs, with the model's own. */
    uint32_t (*outputs)(const struct svl_drive *drive, unsigned axis, uint32_t *memory);

    void (*observe)(const struct svl_drive *drive, unsigned axis, struct svl_signals *signals);

    /* These may be NULL. All run in the background. */
    bool (*is_read_only)(const struct svl_drive *drive, unsigned axis,
                         const struct svl_parameter *row);
    /* While the servo is off: what the drive profile calls the axis's origin. */
    int32_t (*origin_units)(const struct svl_drive *drive, unsigned axis);
    /* An AL status code with which the EtherCAT slave falls to Init, or 0. */
    uint16_t (*al_error)(const struct svl_drive *drive);
};
