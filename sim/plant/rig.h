/*
 * A rig: the motor, encoder, power stage and mechanics that a drive is connected to.
 *
 * Plain data in SI units, with nothing left relative to anything else. Every axis of a drive gets
 * the same rig. Mechanical values are those seen at the motor's shaft.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum svl_switch {
    SVL_SWITCH_HOME,
    SVL_SWITCH_POSITIVE_LIMIT,
    SVL_SWITCH_NEGATIVE_LIMIT,
    SVL_SWITCH_COUNT,
};

struct svl_rig_friction {
    float coulomb_nm;
    float breakaway_nm; /* what it takes to start from rest; never less than coulomb_nm */
    float viscous_nm_s_per_rad;
};

/* Currents are rms. R and L are those of one phase, with the winding at the ambient temperature. */
struct svl_rig_motor {
    float rated_voltage_v;
    float rated_current_a;
    float peak_current_a;
    float rated_torque_nm;
    float rated_speed_rad_s;
    float max_speed_rad_s;
    float inertia_kg_m2;
    float resistance_ohm;
    float inductance_d_h;
    float inductance_q_h;
    int32_t pole_pairs;
    float cogging_nm; /* amplitude */
    int32_t cogging_per_turn;
    struct svl_rig_friction friction;
    float rated_rise_k; /* where the winding settles above the ambient, at the rated current */
    float thermal_time_s;
};

struct svl_rig_encoder {
    int32_t counts_per_turn;
    float offset_rad; /* its reading where the magnets line up with phase U; under one turn */
    bool multi_turn;
};

/* Currents are rms, for each axis. */
struct svl_rig_stage {
    float rated_current_a;
    float peak_current_a;
    float link_v;
    float capacitance_f;
    float source_resistance_ohm;
    float dead_time_s;
    float dynamic_brake_ohm; /* in each phase */
    float regen_resistance_ohm;
    float regen_power_w;
    float regen_minimum_ohm;
    float noise_counts; /* rms, of each converter */
};

/* A mass, and the coupling that joins it to the one before. */
struct svl_rig_mass {
    float inertia_kg_m2;        /* 0: there is no such mass */
    float stiffness_nm_per_rad; /* 0: a rigid coupling */
    float damping_nm_s_per_rad;
    float backlash_rad; /* the whole play */
    struct svl_rig_friction friction;
};

/* A spring between the loads of the first two axes. It is slack where they start. */
struct svl_rig_beam {
    float stiffness_nm_per_rad; /* 0: there is none */
    float damping_nm_s_per_rad;
};

/* A spring-applied brake on the motor's shaft. */
struct svl_rig_brake {
    float torque_nm; /* 0: there is none */
    float engage_s;
    float release_s;
};

/* A stretch of the load's travel, measured from where it starts. An end may be infinite. */
struct svl_rig_span {
    float from_rad;
    float to_rad;
};

struct svl_rig_switch {
    bool fitted;
    struct svl_rig_span pressed;
};

struct svl_switch_wiring {
    uint8_t terminal; /* n for DIn; 0: whichever input terminal is assigned the function */
    bool normally_closed;
};

struct svl_rig {
    struct svl_rig_motor motor;
    struct svl_rig_encoder encoder;
    struct svl_rig_stage stage;
    struct svl_rig_mass load;
    struct svl_rig_mass tip;
    struct svl_rig_beam beam;
    float gravity_nm; /* on the load; a positive one pulls in the negative direction */
    struct svl_rig_brake brake;
    float start_angle_rad; /* from where the magnets line up with phase U */
    bool has_stops;
    struct svl_rig_span travel; /* between the hard stops */
    struct svl_rig_switch switches[SVL_SWITCH_COUNT];
    struct svl_switch_wiring wiring[SVL_SWITCH_COUNT]; /* also of switches that are not fitted */
};
