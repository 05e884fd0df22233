/* A test stand for the control benchmark: one enabled generic drive, worked tick by tick. */
#pragma once

#include "host/setup/assembly.h"

/* How far the drive's data of its motor are from the truth, as factors. */
struct svl_belief {
    const char *name;
    double winding; /* inductance and resistance */
    double inertia;
};

struct svl_stand_setup {
    const char *rig;
    bool locked; /* the rotor, and the drive is then in torque mode; else in speed mode */
    const char *const *settings; /* "KEY=VALUE", ended by NULL */
    struct svl_belief belief;
};

struct svl_stand {
    struct svl_assembly assembly;
    struct svl_node *node;
    struct svl_cascade *cascade;
    struct svl_motor_data motor; /* the true one */
};

/* It is left running and at rest, just before a tick in which every loop runs. */
bool svl_stand_open(struct svl_stand *self, const struct svl_stand_setup *setup,
                    struct svl_error *error);

/* One tick. The truth is that of the moment at which the firmware took its sample. */
struct svl_truth svl_stand_tick(struct svl_stand *self);

/* Frees the stand. Fails if the drive has tripped, since the figure would then be worthless. */
bool svl_stand_close(struct svl_stand *self, struct svl_error *error);
