/*
 * The standard move, and how long the machine takes to settle after it. docs/tuning-tools.md
 * defines both. The axis stays enabled from the start to the end, and goes to and fro.
 */
#pragma once

#include "host/tuning/gains.h"
#include "host/tuning/survey.h"

#define SVL_LONGEST_SETTLING_S 10.0

struct svl_settling {
    bool settled;
    double time_s; /* if it has not, the time for which it was watched */
    double cost_s; /* that, and a little for the error on the way, which ranks equal times */
};

/* Over the time from the start of the move, and with the sign of its direction. */
struct svl_move_trace {
    size_t count;
    struct svl_move_sample {
        float time_s;
        float error_rad; /* of the shaft, from its target */
        float swing_rad; /* of the load against the shaft */
    } samples[12000];
};

struct svl_mover {
    struct svl_session *session;
    struct svl_trial_move move;
    double side; /* of the centre, at which the target lies */
    double distance_rad;
    double duration_s;
    double band_rad;
    double quiet_s;
    double stiffness_nm_per_rad; /* of the lowest mode; 0 for a rigid machine */
    struct svl_band_gains swing_gains;

    struct svl_band_pass swing[2];
    double last_speed_rad_s;
};

/* With gains in force that hold the axis well. */
bool svl_mover_start(struct svl_mover *self, struct svl_session *session,
                     const struct svl_survey *survey);

/* After a move that was given up: waits until the machine is quiet, and leaves these gains in
 * force. */
bool svl_mover_recover(struct svl_mover *self, const struct svl_gains *gains);

/*
 * The worse of a move there and a move back. Each is given up once it cannot settle within the
 * patience. `trace` may be NULL.
 */
bool svl_mover_go_and_return(struct svl_mover *self, double patience_s,
                             struct svl_settling *settling, struct svl_move_trace *trace);

bool svl_mover_stop(struct svl_mover *self);
