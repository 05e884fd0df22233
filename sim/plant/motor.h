/*
 * A permanent-magnet synchronous motor: saliency, cogging, and a winding that heats.
 *
 * Currents follow from the winding's flux through Ld and Lq, in the rotor's frame. The flux itself
 * is summed in the stator's frame, where the inverter's voltage stands still for a tick, so the
 * rotation costs no accuracy at any speed. The resistive drop is trapezoidal, and always stable.
 *
 * A tick is svl_motor_turn(), then svl_motor_apply() or svl_motor_block().
 */
#pragma once

#include "sim/plant/quantities.h"
#include "sim/plant/rig.h"

struct svl_motor {
    struct svl_stator flux_wb; /* of the currents alone, without the magnets' */
    struct svl_stator current_a;
    struct svl_sincos angle; /* electrical */
    float current_d_a;
    float current_q_a;
    float torque_nm; /* of the currents; cogging comes on top */
    float cogging_nm;
    float square_sum_a2; /* of the current's amplitude, since the last thermal step */
    float rise_k;

    uint32_t pole_pairs;
    uint32_t cogging_per_turn;
    float cogging_amplitude_nm;
    float magnet_wb;
    float torque_nm_per_a;
    float reluctance_nm_per_a2;
    float half_drop_h; /* the warm resistance, times half a tick */
    float d_wb_per_a;  /* Ld and half_drop_h */
    float q_wb_per_a;
    float d_a_per_wb;
    float q_a_per_wb;
};

/* The magnets' flux linkage that gives the rated torque at the rated current. */
float svl_motor_magnet_wb(const struct svl_rig_motor *data);

void svl_motor_init(struct svl_motor *self, const struct svl_rig_motor *data);

/* Puts the rotor somewhere without inducing anything. */
void svl_motor_place(struct svl_motor *self, int64_t shaft_position);

/* Begins a tick in which the rotor moves to shaft_position. */
void svl_motor_turn(struct svl_motor *self, int64_t shaft_position);

/* The voltage that would end this tick with no current. */
static inline struct svl_stator svl_motor_blocking_v(const struct svl_motor *self)
{
    return svl_stator_scaled(self->flux_wb, -(float)SVL_TICK_HZ);
}

/* The voltage that this tick would develop across a star of resistors. */
struct svl_stator svl_motor_loaded_v(const struct svl_motor *self, float load_ohm,
                                     enum svl_lead open_lead);

/* Ends the tick. An open lead carries no current, and takes whatever voltage that needs. */
void svl_motor_apply(struct svl_motor *self, struct svl_stator voltage_v, enum svl_lead open_lead);

/* Ends the tick with no current in any lead. */
void svl_motor_block(struct svl_motor *self);

/* One thermal step. Returns the mean square of the rms phase current since the last one. */
float svl_motor_heat(struct svl_motor *self, const struct svl_rig_motor *data);
