/*
 * Loop shaping on the measured plant. Every candidate goes through the model's parameters before it
 * is judged, so what is judged is what the drive would run. No time passes here.
 */
#pragma once

#include "host/tuning/gains.h"
#include "host/tuning/survey.h"

struct svl_goal {
    double phase_margin_deg;
    double gain_margin_db;
};

#define SVL_USUAL_GOAL ((struct svl_goal){45, 6})
#define SVL_LEAST_GOAL ((struct svl_goal){20, 2})
#define SVL_MOST_GOAL ((struct svl_goal){75, 40})

struct svl_design {
    struct svl_session *session;
    const struct svl_survey *survey;
    struct svl_goal goal;
};

bool svl_goal_is_met(struct svl_goal goal, const struct svl_margins *margins);

/* The torque filter, and up to so many notches, that allow the most speed gain, with that gain. */
bool svl_design_filters(const struct svl_design *self, size_t notches, struct svl_gains *gains);

/* The first crossover with no integral action, which is the measure for the slower gains. */
double svl_design_crossover_rad_s(const struct svl_design *self, const struct svl_gains *gains);

/* The highest position gain that is well damped; 0 if the speed loop itself falls short. */
double svl_design_position_per_s(const struct svl_design *self, const struct svl_gains *gains);

/* Of the position loop around this speed loop, with the gains in force. */
struct svl_margins svl_position_margins(const struct svl_session *session,
                                        const struct svl_curve *speed_loop);

bool svl_position_loop_is_damped(const struct svl_margins *margins);
