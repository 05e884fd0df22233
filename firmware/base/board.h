/*
 * The seam between the firmware and the physical world: one sample in and one actuation out, each
 * tick. A board fills these from its converters and timers, and the simulator from its plant.
 *
 * Positive is counter-clockwise, seen from the shaft end: the encoder counts up, and the field
 * turns from phase U to V to W.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#ifndef SVL_MAX_AXES
#define SVL_MAX_AXES 4 /* a single-axis board may build with 1, to save memory */
#endif

enum {
    SVL_MAX_INPUTS = 16,
    SVL_MAX_OUTPUTS = 12,
    SVL_ADC_COUNTS = 16384,
    SVL_ADC_MIDDLE = SVL_ADC_COUNTS / 2, /* a phase current of zero, but for the sensor's offset */
    SVL_STO_BOTH_FED = 0x3,
    SVL_FULL_DUTY = 10000,
    SVL_AGES_PER_TICK = 256,
};

#define SVL_ANALOG_V_PER_COUNT (24.0f / SVL_ADC_COUNTS)

enum svl_pulse_format {
    SVL_PULSE_AND_DIRECTION,
    SVL_PULSE_UP_AND_DOWN, /* one wire for each direction */
    SVL_PULSE_QUADRATURE,  /* every edge counts */
    SVL_PULSE_OFF,
};

/* How the timer that counts command pulses is to be set up. */
struct svl_pulse_counter {
    uint8_t format;
    bool falling_edge;
    float highest_hz; /* that its filter lets through; 0: no filter */
};

enum svl_encoder_kind {
    SVL_ENCODER_SINGLE_TURN, /* the turn count starts from zero at power-on */
    SVL_ENCODER_MULTI_TURN,  /* a battery keeps the turn count */
};

enum svl_encoder_status {
    SVL_ENCODER_NO_REPLY = 1u << 0, /* counts and turns of this sample are meaningless */
    SVL_ENCODER_BATTERY_LOW = 1u << 1,
    SVL_ENCODER_TURNS_LOST = 1u << 2,     /* latched in the encoder until it is cleared */
    SVL_ENCODER_TURNS_OVERFLOW = 1u << 3, /* likewise; the turn count passed its 16 bits */
};

enum svl_encoder_request {
    SVL_ENCODER_READ,
    SVL_ENCODER_CLEAR_ERRORS,
    SVL_ENCODER_CLEAR_TURNS, /* and the errors too */
};

/* What the maker registers about a motor. Currents are rms; R and L are those of one phase. */
struct svl_motor_data {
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
    float back_emf_v_per_krpm; /* rms, line to line */
    int32_t pole_pairs;
    int32_t counts_per_turn;
    int32_t encoder_offset_counts; /* the reading at which the magnets line up with phase U */
    int32_t encoder_kind;
    bool has_brake;
};

/* What the maker registers about the power stage. Currents are rms, for each axis. */
struct svl_stage_data {
    float rated_current_a;
    float peak_current_a;
    float current_a_per_count;
    float link_v_per_count;
    float link_nominal_v;
    float dead_time_s;
    float regen_resistance_ohm; /* the built-in resistor */
    float regen_power_w;
    float regen_minimum_ohm;
};

/* Read once, at power-on. */
struct svl_nameplate {
    struct svl_stage_data stage;
    struct svl_motor_data motor[SVL_MAX_AXES];
};

struct svl_axis_sample {
    uint16_t current_u_adc; /* into the motor */
    uint16_t current_v_adc;
    uint32_t encoder_counts; /* within the turn */
    int16_t encoder_turns;
    uint8_t encoder_status;
    bool bridge_tripped; /* the overcurrent comparator has opened the gates */
};

struct svl_sample {
    struct svl_axis_sample axis[SVL_MAX_AXES];
    uint16_t link_adc;
    int16_t heatsink_decidegrees;
    uint16_t inputs; /* bit n: current flows in input terminal n + 1 */
    uint8_t
        input_age[SVL_MAX_INPUTS]; /* of a level that is new in this sample, by a capture timer */
    uint8_t sto_fed; /* one bit a channel; the gates have power only while both are fed */
    bool mains_present;
    uint16_t pulse_count; /* it wraps */
    int16_t analog_adc;
    uint16_t pwm_duty;
    bool sync0;            /* the slave controller gave a SYNC0 pulse since the last sample... */
    uint16_t sync0_age_ns; /* ...this long before this one */
};

struct svl_axis_actuation {
    /* Of U, V and W, from 0 to 1. The timer loads them at the next tick; the rest acts at once. */
    float duty[3];
    bool gates_on;
    bool dynamic_brake; /* joins the phases through resistors; only with the gates off */
    bool brake_released;
    uint8_t encoder_request;
};

struct svl_actuation {
    struct svl_axis_actuation axis[SVL_MAX_AXES];
    uint16_t outputs; /* bit n: output terminal n + 1 conducts */
    /* Timed edges: a compare timer turns each of these over, this long after the sample. */
    uint16_t flipping_outputs;
    uint16_t flip_delay_ns[SVL_MAX_OUTPUTS];
    bool regen_on;
    struct svl_pulse_counter pulse_counter;
    uint16_t output_edges;  /* the count that the quadrature output is to reach; it wraps */
    int16_t period_trim_ns; /* the next tick comes this much later, to keep in step with SYNC0 */
};
