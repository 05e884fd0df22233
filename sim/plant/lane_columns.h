/*
 * Which members of a plant an ordinary tick uses. Each has a column, with a row for every lane.
 * A member that is not listed is zero in a lane; tests/sim/test_abreast.c finds one that matters.
 */
#pragma once

#include "sim/plant/plant.h"

enum {
    SVL_LANE_COUNT = 8
};

// clang-format off
#define SVL_EACH_MASS(X, type, name)                                                               \
    X(type, shaft_##name, axis[0].mechanics.mass[0].name)                                          \
    X(type, second_##name, axis[0].mechanics.mass[1].name)                                         \
    X(type, third_##name, axis[0].mechanics.mass[2].name)

#define SVL_EACH_COUPLING(X, name)                                                                 \
    X(float, first_##name, axis[0].mechanics.coupling[0].name)                                     \
    X(float, second_##name, axis[0].mechanics.coupling[1].name)

/* What a tick changes. */
#define SVL_LANE_STATE(X)                                                                          \
    X(float, link_v, link.voltage_v)                                                               \
    X(uint32_t, link_random, link_converter.random)                                                \
    X(float, duty_u, axis[0].inverter.duty[SVL_LEAD_U])                                            \
    X(float, duty_v, axis[0].inverter.duty[SVL_LEAD_V])                                            \
    X(float, duty_w, axis[0].inverter.duty[SVL_LEAD_W])                                            \
    X(float, flux_alpha_wb, axis[0].motor.flux_wb.alpha)                                           \
    X(float, flux_beta_wb, axis[0].motor.flux_wb.beta)                                             \
    X(float, current_alpha_a, axis[0].motor.current_a.alpha)                                       \
    X(float, current_beta_a, axis[0].motor.current_a.beta)                                         \
    X(float, sine, axis[0].motor.angle.sin)                                                        \
    X(float, cosine, axis[0].motor.angle.cos)                                                      \
    X(float, current_d_a, axis[0].motor.current_d_a)                                               \
    X(float, current_q_a, axis[0].motor.current_q_a)                                               \
    X(float, torque_nm, axis[0].motor.torque_nm)                                                   \
    X(float, cogging_nm, axis[0].motor.cogging_nm)                                                 \
    X(float, square_sum_a2, axis[0].motor.square_sum_a2)                                           \
    X(uint32_t, current_random, axis[0].current_converter.random)                                  \
    SVL_EACH_MASS(X, int64_t, position)                                                            \
    SVL_EACH_MASS(X, float, position_carry)                                                        \
    SVL_EACH_MASS(X, float, speed_rad_s)                                                           \
    SVL_EACH_MASS(X, float, speed_carry_rad_s)                                                     \
    SVL_EACH_MASS(X, float, last_speed_rad_s)

/* What it only reads. */
#define SVL_LANE_DATA(X)                                                                           \
    X(float, nominal_v, link.nominal_v)                                                            \
    X(float, v_per_a, link.v_per_a)                                                                \
    X(float, charge_gain, link.charge_gain)                                                        \
    X(float, regen_gain, link.regen_gain)                                                          \
    X(float, counts_per_v, link_converter.counts_per_unit)                                         \
    X(float, link_noise_gain, link_converter.noise_gain)                                           \
    X(float, dead_duty, axis[0].inverter.dead_duty)                                                \
    X(float, per_ripple_a, axis[0].inverter.per_ripple_a)                                          \
    X(float, trip_a, axis[0].inverter.trip_a)                                                      \
    X(uint32_t, pole_pairs, axis[0].motor.pole_pairs)                                              \
    X(uint32_t, cogging_per_turn, axis[0].motor.cogging_per_turn)                                  \
    X(float, cogging_amplitude_nm, axis[0].motor.cogging_amplitude_nm)                             \
    X(float, magnet_wb, axis[0].motor.magnet_wb)                                                   \
    X(float, torque_nm_per_a, axis[0].motor.torque_nm_per_a)                                       \
    X(float, reluctance_nm_per_a2, axis[0].motor.reluctance_nm_per_a2)                             \
    X(float, half_drop_h, axis[0].motor.half_drop_h)                                               \
    X(float, d_a_per_wb, axis[0].motor.d_a_per_wb)                                                 \
    X(float, q_a_per_wb, axis[0].motor.q_a_per_wb)                                                 \
    X(float, gravity_nm, axis[0].mechanics.gravity_nm)                                             \
    X(float, outside_nm, axis[0].mechanics.outside_nm)                                             \
    X(float, counts_per_a, axis[0].current_converter.counts_per_unit)                              \
    X(float, current_noise_gain, axis[0].current_converter.noise_gain)                             \
    SVL_EACH_MASS(X, float, rad_s_per_nm)                                                          \
    SVL_EACH_MASS(X, float, viscous_share)                                                         \
    SVL_EACH_MASS(X, float, coulomb_rad_s)                                                         \
    SVL_EACH_MASS(X, float, breakaway_rad_s)                                                       \
    SVL_EACH_COUPLING(X, stiffness_nm_per_rad)                                                     \
    SVL_EACH_COUPLING(X, damping_nm_s_per_rad)                                                     \
    SVL_EACH_COUPLING(X, half_play_rad)

#define SVL_LANE_COLUMN(type, name, member) type name[SVL_LANE_COUNT];
// clang-format on

/* Even truth values are words, since narrower ones would not line up with the floats. */
struct svl_lane_columns {
    _Alignas(SVL_LANE_COUNT * sizeof(float)) float duty[SVL_LEAD_COUNT][SVL_LANE_COUNT];
    uint32_t regen_on[SVL_LANE_COUNT];

    SVL_LANE_STATE(SVL_LANE_COLUMN)
    SVL_LANE_DATA(SVL_LANE_COLUMN)

    /* Where the ordinary ticks end. */
    int64_t clear_from[SVL_LANE_COUNT];
    int64_t clear_to[SVL_LANE_COUNT];
    uint32_t thermal_ticks[SVL_LANE_COUNT];
    uint32_t is_ordinary[SVL_LANE_COUNT]; /* the next tick */

    uint32_t current_u_adc[SVL_LANE_COUNT];
    uint32_t current_v_adc[SVL_LANE_COUNT];
    uint32_t link_adc[SVL_LANE_COUNT];
    uint32_t bridge_tripped[SVL_LANE_COUNT];
};
