/* The two jobs from start to end: measuring an axis as it is, and tuning it. */
#pragma once

#include "host/tuning/design.h"
#include "host/tuning/settling.h"

/* The axis with one set of gains. */
struct svl_portrait {
    bool measured; /* else the loop comes from the survey and the controller */
    struct svl_curve open_loop;
    struct svl_curve closed_loop;
    struct svl_margins margins;
    struct svl_margins position_margins;
    struct svl_settling settling;
    struct svl_move_trace trace; /* empty if the move was not made */
};

struct svl_study {
    struct svl_survey survey;
    struct svl_portrait before;
    struct svl_portrait after; /* these two are only for tuning */
    struct svl_mover mover;
};

/* An unstable loop is not run, and is no failure here. The gains are left as they were. */
bool svl_study_measure(struct svl_session *session, struct svl_study *study);

/* The new gains are left in force. */
bool svl_study_tune(struct svl_session *session, struct svl_goal goal, struct svl_study *study);
