/* Finding resonances and antiresonances in measured mechanics. */
#pragma once

#include "host/tuning/survey.h"

/* Fills in the survey's two lists, from its points and its mechanics. */
void svl_modes_find(struct svl_survey *survey);

/* The one that departs furthest from a rigid body, or NULL. */
const struct svl_mode_of_vibration *svl_modes_chief(const struct svl_modes *modes);

/* The encoder's noise, as a share of the speed at this point. */
static inline double svl_point_doubt(const struct svl_response_point *point)
{
    return point->speed_noise_rad_s / hypotf(point->speed_rad_s.real, point->speed_rad_s.imaginary);
}
