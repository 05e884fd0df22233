/* A test stand: the plant alone, with a rig of round numbers and no firmware. */
#pragma once

#include "sim/plant/plant.h"
#include "tests/support/check.h"

#define TICK_S (1.0 / SVL_TICK_HZ)

#define POLE_PAIRS 4
#define RESISTANCE_OHM 2.0
#define INDUCTANCE_D_H 0.004
#define INDUCTANCE_Q_H 0.006
#define MAGNET_WB 0.05
#define TORQUE_NM_PER_A (1.5 * POLE_PAIRS * MAGNET_WB)
#define RATED_A 3.0
#define INERTIA_KG_M2 1e-4
#define LINK_V 300.0
#define CAPACITANCE_F 500e-6
#define IDLE_TIME_CONSTANT_S 1.8
#define FLYWHEEL_KG_M2 1e6f /* so heavy that its speed is a constant */

struct stand {
    struct svl_plant plant;
    struct svl_actuation actuation;
    struct svl_sample sample;
};

/* No friction, cogging, dead time, noise or heating: a test adds the one that it is about. */
static inline struct svl_rig ideal_rig(void)
{
    return (struct svl_rig){
        .motor = {.rated_current_a = RATED_A,
                  .rated_torque_nm = (float)(TORQUE_NM_PER_A * RATED_A * sqrt(2)),
                  .inertia_kg_m2 = (float)INERTIA_KG_M2,
                  .resistance_ohm = RESISTANCE_OHM,
                  .inductance_d_h = (float)INDUCTANCE_D_H,
                  .inductance_q_h = (float)INDUCTANCE_Q_H,
                  .pole_pairs = POLE_PAIRS,
                  .thermal_time_s = 1},
        .encoder = {.counts_per_turn = 10000, .offset_rad = 1, .multi_turn = true},
        .stage = {.rated_current_a = 4,
                  .peak_current_a = 12,
                  .link_v = LINK_V,
                  .capacitance_f = (float)CAPACITANCE_F,
                  .source_resistance_ohm = 1e-6f,
                  .dynamic_brake_ohm = 8,
                  .regen_resistance_ohm = 50},
    };
}

static inline long ticks_in(double seconds)
{
    return lround(seconds * SVL_TICK_HZ);
}

static inline void tick(struct stand *stand)
{
    svl_plant_step(&stand->plant, &stand->actuation, &stand->sample);
}

static inline void run(struct stand *stand, double seconds)
{
    for (long left = ticks_in(seconds); left > 0; left--) {
        tick(stand);
    }
}

/* With the link charged and the gates off. */
static inline struct stand powered_axes(struct svl_rig rig, unsigned axis_count)
{
    struct stand stand = {0};
    svl_plant_init(&stand.plant, &rig, axis_count, 1);
    run(&stand, 0.05);
    return stand;
}

static inline struct stand powered(struct svl_rig rig)
{
    return powered_axes(rig, 1);
}

static inline struct svl_truth truth(const struct stand *stand)
{
    return svl_plant_truth(&stand->plant, 0);
}

static inline double radians(int64_t position)
{
    return (double)position * TURN_RAD / SVL_PLANT_UNITS_PER_TURN;
}

static inline void set_fault(struct stand *stand, enum svl_plant_fault fault, bool on)
{
    svl_plant_set_fault(&stand->plant, fault, 0, on);
}

static inline void spin(struct stand *stand, double speed_rad_s)
{
    struct svl_mechanics *mechanics = &stand->plant.axis[0].mechanics;
    for (unsigned n = 0; n < mechanics->mass_count; n++) {
        mechanics->mass[n].speed_rad_s = (float)speed_rad_s;
        mechanics->mass[n].last_speed_rad_s = (float)speed_rad_s;
    }
}

static inline struct stand locked(struct svl_rig rig)
{
    struct stand stand = powered(rig);
    set_fault(&stand, SVL_FAULT_JAM, true);
    return stand;
}

static inline struct stand on_flywheel(struct svl_rig rig, double speed_rad_s)
{
    rig.motor.inertia_kg_m2 = FLYWHEEL_KG_M2;
    struct stand stand = powered(rig);
    spin(&stand, speed_rad_s);
    return stand;
}

/* Turns the gates on, with duties aimed at where the rotor will be while they act. */
static inline void set_voltage(struct stand *stand, double d_v, double q_v)
{
    const struct svl_truth now = truth(stand);
    const double angle = stand->plant.rig.motor.pole_pairs *
                         (radians(now.shaft_position) + 1.5 * TICK_S * now.shaft_speed_rad_s);
    for (unsigned lead = 0; lead < 3; lead++) {
        const double seen = angle - lead * TURN_RAD / 3;
        const double lead_v = d_v * cos(seen) - q_v * sin(seen);
        stand->actuation.axis[0].duty[lead] = (float)(0.5 + lead_v / now.link_v);
    }
    stand->actuation.axis[0].gates_on = true;
}

/* Holds a current in the ideal rig's motor: its steady-state voltage, and a little feedback. */
static inline void run_at_current(struct stand *stand, double d_a, double q_a, double seconds)
{
    const double feedback_ohm = 30;
    for (long left = ticks_in(seconds); left > 0; left--) {
        const struct svl_truth now = truth(stand);
        const double speed = POLE_PAIRS * (double)now.shaft_speed_rad_s;
        const double d_v = RESISTANCE_OHM * d_a - speed * INDUCTANCE_Q_H * q_a;
        const double q_v = RESISTANCE_OHM * q_a + speed * (INDUCTANCE_D_H * d_a + MAGNET_WB);
        set_voltage(stand, d_v + feedback_ohm * (d_a - now.current_d_a),
                    q_v + feedback_ohm * (q_a - now.current_q_a));
        tick(stand);
    }
}

static inline double amplitude_a(const struct stand *stand)
{
    return hypot((double)truth(stand).current_d_a, (double)truth(stand).current_q_a);
}

static inline double shaft_twist_rad(const struct stand *stand)
{
    return radians(truth(stand).shaft_position - truth(stand).load_position);
}

static inline double tip_twist_rad(const struct stand *stand)
{
    return radians(truth(stand).load_position - truth(stand).tip_position);
}

/* The frequency at which a signal rings, from the first few of its maxima. */
static inline double ringing_hz(struct stand *stand, double (*signal)(const struct stand *))
{
    enum {
        PERIODS = 5
    };
    double before = signal(stand);
    double slope_before = 0;
    double first_tick = 0;
    int maxima = 0;
    for (int n = 0; n < 2 * SVL_TICK_HZ; n++) {
        tick(stand);
        const double slope = signal(stand) - before;
        if (slope_before > 0 && slope <= 0) {
            const double at = n + slope_before / (slope_before - slope);
            first_tick = maxima == 0 ? at : first_tick;
            if (maxima++ == PERIODS) {
                return PERIODS / ((at - first_tick) * TICK_S);
            }
        }
        before = signal(stand);
        slope_before = slope;
    }
    return 0;
}
