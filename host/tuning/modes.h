/* Finding resonances and antiresonances in measured mechanics. */
#pragma once

#include "host/tuning/survey.h"

/* Fills in the survey's two lists, from its points and its mechanics. */
void svl_modes_find(struct svl_survey *survey);

/* The one that departs furthest from a rigid body, or NULL. */
const struct svl_mode_of_vibration *svl_modes_chief(const struct svl_modes *modes);

/* The lowest mode, as a load on a spring that swings while the shaft is held. */
struct svl_spring {
    double hz; /* 0 for a rigid machine */
    double stiffness_nm_per_rad;
    double damping_ratio;
};

struct svl_spring svl_modes_spring(const struct svl_survey *survey);
