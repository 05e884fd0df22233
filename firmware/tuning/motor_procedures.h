/* The procedures that learn the motor: the angle of its encoder, and its electrical data. */
#pragma once

#include "firmware/tuning/procedure.h"

/*
 * Pulls the rotor round with a field of its own, forward and back so that friction cancels, and
 * compares that field's angle with the encoder's. The shaft must be free: it moves by up to
 * two and a half pole pairs.
 */
struct svl_angle_procedure {
    struct svl_sincos same_way; /* sums of the difference between the two angles... */
    struct svl_sincos
        other_way; /* ...and of their sum, which is steady if two phases are swapped */
    uint32_t samples;
};

enum svl_verdict svl_angle_procedure_step(struct svl_angle_procedure *self,
                                          struct svl_procedure_step *step);

/* A voltage and a current, each correlated with a test signal. */
struct svl_impedance {
    struct svl_sincos voltage;
    struct svl_sincos current;
};

/*
 * The resistance from two steady currents, whose difference drops the dead time's voltage; the
 * inductances from a sine on each axis; the back-EMF from one test move there and back.
 */
struct svl_winding_procedure {
    unsigned stage;
    bool measuring;
    uint32_t tone_phase;
    struct svl_impedance stages[4];
    float emf_sum;
    float speed_sum;
};

enum svl_verdict svl_winding_procedure_step(struct svl_winding_procedure *self,
                                            struct svl_procedure_step *step);

/* Each tick, ahead of the axis. */
void svl_winding_procedure_tick(struct svl_winding_procedure *self, struct svl_cascade *cascade,
                                const struct svl_cascade_gains *gains,
                                const struct svl_motor_data *motor);
