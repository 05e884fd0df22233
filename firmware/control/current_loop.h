/*
 * The current loop: a PI in the rotor's frame whose zero cancels the winding's pole, with the axes
 * decoupled and the sample of delay predicted away. It then follows as a first-order lag.
 */
#pragma once

#include "firmware/base/settings.h"
#include "firmware/control/transforms.h"

struct svl_current_gains {
    struct svl_dq proportional_v_per_a;
    struct svl_dq integral_share; /* of the proportional voltage, each tick: R T / L */
    struct svl_dq rise_a_per_v;   /* in one tick: T / L */
    struct svl_dq inductance_h;
    float flux_wb;
    float filter_gain;
    float dead_time_share; /* of the link voltage */
    float dead_time_per_a; /* its compensation fades in with the current */
};

struct svl_current_loop {
    struct svl_dq reference_a;
    struct svl_dq measured_a;
    struct svl_dq integral_v;
    struct svl_dq pushing_v; /* the part of the last output that changes the current */
    struct svl_dq voltage_v;
    bool voltage_limited;
};

void svl_current_gains_derive(struct svl_current_gains *self,
                              const struct svl_axis_settings *settings, float dead_time_s);

static inline void svl_current_loop_measure(struct svl_current_loop *self,
                                            const struct svl_current_gains *gains,
                                            struct svl_alpha_beta current_a,
                                            struct svl_sincos angle)
{
    const struct svl_dq sample = svl_park(current_a, angle);
    self->measured_a.d += gains->filter_gain * (sample.d - self->measured_a.d);
    self->measured_a.q += gains->filter_gain * (sample.q - self->measured_a.q);
}

/* From the last measurement to the duties that act in the next tick. */
void svl_current_loop_step(struct svl_current_loop *self, const struct svl_current_gains *gains,
                           struct svl_sincos angle, float electrical_rad_s, float link_v,
                           float duty[3]);

/* While the gates are off. */
void svl_current_loop_rest(struct svl_current_loop *self);

/* The most braking current that the link's voltage can still keep under control. */
float svl_braking_current_a(const struct svl_current_gains *gains, float electrical_rad_s,
                            float link_v, float d_a, float peak_a);
