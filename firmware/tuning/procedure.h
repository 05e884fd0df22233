/* What the identification procedures share. Each has the axis to itself while it runs. */
#pragma once

#include "firmware/control/cascade.h"
#include "firmware/tuning/findings.h"

enum svl_verdict {
    SVL_PROCEDURE_RUNS,
    SVL_PROCEDURE_DONE,
    SVL_PROCEDURE_TOO_LITTLE_MOTION,
    SVL_PROCEDURE_PHASES_SWAPPED,
    SVL_PROCEDURE_INTERRUPTED,
    SVL_PROCEDURE_AXIS_BUSY,
    SVL_PROCEDURE_AT_TORQUE_LIMIT,
};

/* A move that speeds up for half of its way, and slows down for the rest. */
struct svl_trial_move {
    int64_t target_counts;
    float acceleration_rad_s2;
};

/* What a procedure sees in each of its steps, one a millisecond, and what it asks for. */
struct svl_procedure_step {
    const struct svl_axis_settings *settings;
    struct svl_cascade *cascade;
    struct svl_findings *findings;
    uint32_t elapsed_ms;
    float speed_rad_s; /* these two are means over the last millisecond */
    float torque_nm;
    int64_t position_counts;
    uint32_t phase;      /* electrical, by the encoder */
    uint32_t turn_phase; /* the encoder's own angle */

    bool wants_speed; /* else no torque, but for what it injects */
    float wanted_rad_s;
    const struct svl_trial_move *move; /* if not NULL, it takes the place of those two */
};
