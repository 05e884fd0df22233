/*
 * Finds the resonance that an axis rings with. One step in each period of the speed loop.
 *
 * A loop with too much gain does not ring at the resonance but well above it, where its phase runs
 * out. So once the torque swings steadily, it is held at its mean for a few cycles, and the
 * frequency is taken from the machine as it rings down by itself.
 */
#pragma once

#include "firmware/control/cascade.h"

/* Times the zero crossings of a signal, ignoring wiggles smaller than a threshold. */
struct svl_crossings {
    float last_value;
    float since;       /* periods since the last crossing that counted */
    float since_zero;  /* and since the signal last passed zero */
    float half_period; /* the last one */
    float total;       /* of the `count` regular ones in a row */
    unsigned count;
    bool positive;
};

struct svl_resonance {
    float mean_nm;
    struct svl_crossings crossings;
    struct svl_band_pass band;
    struct svl_band_gains band_gains;
    float amplitude_rad_s;
    uint32_t periods_left; /* of the ring-down, or else of the pause after it */
    uint32_t skipped_periods;
    bool ringing_down;
};

/* Returns the frequency in Hz in the period in which it is found, and else 0. */
float svl_resonance_step(struct svl_resonance *self, struct svl_cascade *cascade,
                         const struct svl_cascade_gains *gains, float threshold_nm);

/* In each period in which it is not wanted. */
void svl_resonance_rest(struct svl_resonance *self, struct svl_cascade *cascade);
