/* Learning a machine through the firmware's procedures: its inertia, and its frequency response. */
#pragma once

#include "host/tuning/curve.h"
#include "host/tuning/session.h"

enum {
    SVL_SURVEY_POINTS = 220,
    SVL_MOST_MODES = 4,
};

#define SVL_LOWEST_MEASURED_HZ 3.0
#define SVL_HIGHEST_MEASURED_HZ 6000.0

struct svl_mode_of_vibration {
    double hz;
    double loss;      /* the real part of the response at a resonance, or of its inverse at an
                         antiresonance */
    double height_db; /* over a rigid body of the same inertia */
};

struct svl_modes {
    size_t count;
    struct svl_mode_of_vibration list[SVL_MOST_MODES]; /* by rising frequency */
};

struct svl_survey {
    double inertia_ratio;
    double inertia_kg_m2; /* with the rotor */
    size_t count;
    struct svl_response_point points[SVL_SURVEY_POINTS];
    struct svl_curve mechanics; /* from the torque by the current to the speed, as measured */
    struct svl_curve plant;     /* from the torque command; filled in, and continued downwards */

    /* The same through the current loop's own law. Strong currents follow it; weak ones, such as
     * the sine's, are bent by the dead time. It is as large as its doubt allows. A design must suit
     * both. */
    struct svl_curve strong_plant;
    struct svl_modes resonances;
    struct svl_modes antiresonances;
};

/* It works with safe gains, which it leaves in force. */
bool svl_survey_take(struct svl_session *session, struct svl_survey *survey);

/*
 * Measures the open speed loop with the gains in force. Where the loop is so strong that it leaves
 * nothing of the sine, the curve is that of the survey and the controller.
 */
bool svl_survey_loop(struct svl_session *session, const struct svl_survey *survey,
                     struct svl_curve *loop);
