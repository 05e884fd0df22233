/*
 * What one motor moves: a chain of up to three masses (shaft, load, tip) joined by springs with
 * damping and play. The holding brake acts on the shaft. Gravity, outside torque, switches and
 * hard stops belong to the load. Masses that the rig joins rigidly are one mass here.
 *
 * A tick is svl_mechanics_move(), then svl_mechanics_accelerate() with the torque at that place.
 */
#pragma once

#include "sim/plant/mass.h"
#include "sim/plant/rig.h"

enum {
    SVL_MAX_MASSES = 3
};

struct svl_coupling {
    float stiffness_nm_per_rad;
    float damping_nm_s_per_rad;
    float half_play_rad;
};

struct svl_holding_brake {
    bool holds;
    uint32_t moving_ticks; /* how long it has been told to do the opposite */
    float torque_nm;
    uint32_t engage_ticks;
    uint32_t release_ticks;
};

/* Both ends belong to it. */
struct svl_stretch {
    int64_t from;
    int64_t to;
};

struct svl_mechanics {
    struct svl_mass mass[SVL_MAX_MASSES];             /* the first is the shaft */
    struct svl_coupling coupling[SVL_MAX_MASSES - 1]; /* n joins mass n to the next */
    struct svl_holding_brake brake;
    uint8_t mass_count;
    uint8_t load_index;
    bool jammed;
    float gravity_nm;
    float outside_nm;
    float beam_nm; /* what another axis takes from the load */
    struct svl_stretch travel;
    struct svl_stretch pressed[SVL_SWITCH_COUNT];
    struct svl_stretch clear; /* around the load, with no stop and no edge of a switch inside */
    unsigned switches;        /* bit n: the load presses switch n */
};

/* At rest at the rig's start, with the brake holding. */
void svl_mechanics_init(struct svl_mechanics *self, const struct svl_rig *rig);

/* At rest with the shaft there, or as near as the stops allow, and the load hanging from it. */
void svl_mechanics_place(struct svl_mechanics *self, int64_t shaft_position);

/* A jam stops the shaft and the load at once. A tip swings on. */
void svl_mechanics_jam(struct svl_mechanics *self, bool jammed);

void svl_mechanics_move(struct svl_mechanics *self);
void svl_mechanics_accelerate(struct svl_mechanics *self, float shaft_nm, bool brake_released);

/* Between the moves of two axes and their accelerations: works out the beam's pull on both. */
void svl_mechanics_join(struct svl_mechanics *one, struct svl_mechanics *other,
                        const struct svl_rig_beam *beam);
