/*
 * The cables between a drive's terminals and its machine.
 *
 * Unless the rig names a terminal, each switch is wired to the input that has its function, as an
 * electrician would do it from the parameter list. So is the brake, which is otherwise on the
 * drive's own brake output.
 */
#pragma once

#include "firmware/drive.h"
#include "sim/plant/plant.h"

struct svl_wiring {
    struct svl_switch_wiring switches[SVL_SWITCH_COUNT];
    uint16_t switch_terminal[SVL_MAX_AXES][SVL_SWITCH_COUNT]; /* each a mask of one, or of none */
    uint16_t brake_terminal[SVL_MAX_AXES];
    uint16_t closed_at_rest;
    uint16_t held; /* terminals that the user has set... */
    uint16_t held_on;
};

/* Follow the drive's present assignment of terminals. */
void svl_wiring_follow(struct svl_wiring *self, const struct svl_drive *drive);

/* A terminal set against its resting level stays so. Set back, it obeys its switch again. */
void svl_wiring_set_input(struct svl_wiring *self, unsigned terminal, bool on);

/* The input terminals in which current flows. */
uint16_t svl_wiring_inputs(const struct svl_wiring *self, const struct svl_plant *plant,
                           unsigned axis_count);

/* Fills in the sample's input terminals, and the ages of those that differ from what it held. */
void svl_wiring_sample(const struct svl_wiring *self, const struct svl_plant *plant,
                       unsigned axis_count, struct svl_sample *sample);

/* Let output terminals work the brakes that are wired to them. */
void svl_wiring_work_brakes(const struct svl_wiring *self, struct svl_actuation *actuation,
                            unsigned axis_count);
