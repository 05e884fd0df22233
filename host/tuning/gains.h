/* A set of gains in the core's units, and the way from it to a model's own parameters. */
#pragma once

#include "host/tuning/session.h"

enum {
    SVL_TUNED_NOTCHES = 2
};

struct svl_gains {
    double inertia_ratio;
    double speed_rad_s;
    double integral_s;
    double torque_filter_s;
    double position_per_s;
    double speed_feedforward;
    double torque_feedforward;
    double sway_depth;
    double sway_hz;                                     /* 0: none */
    struct svl_notch_settings notch[SVL_TUNED_NOTCHES]; /* likewise, by its frequency */
};

/* Gains that are stable with any load, since they are mild even for the bare rotor. */
struct svl_gains svl_gains_safe(double inertia_ratio);

/*
 * Gives the model's parameters the nearest values, and switches off whatever would override them or
 * change the loop. What the model has no parameter for stays as it is. Nothing gets stored.
 */
void svl_gains_apply(struct svl_session *session, const struct svl_gains *gains);

/* Puts the parameters back as the session found them. */
void svl_gains_restore(struct svl_session *session);

struct svl_change {
    struct svl_entry entry;
    int64_t before;
    int64_t after;
};

/* Steps through the parameters that now differ, from a zeroed change. False after the last. */
bool svl_gains_next_change(const struct svl_session *session, struct svl_change *change);
