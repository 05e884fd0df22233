#include "tests/sim/plant/stand.h"

static void a_locked_rotor_steps_with_l_over_r_on_each_axis(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.start_angle_rad = 0.3f;
    struct stand stand = locked(rig);
    set_voltage(&stand, 6, 10);
    tick(&stand);
    for (int n = 1; n <= 400; n++) {
        tick(&stand);
        const double drop = RESISTANCE_OHM * n * TICK_S;
        assert_near(truth(&stand).current_d_a, 3 * (1 - exp(-drop / INDUCTANCE_D_H)), 1e-3);
        assert_near(truth(&stand).current_q_a, 5 * (1 - exp(-drop / INDUCTANCE_Q_H)), 1e-3);
    }
}

static void the_nameplate_back_emf_lets_no_current_flow(void **state)
{
    (void)state;
    const struct svl_rig rig = ideal_rig();
    struct svl_nameplate nameplate;
    svl_rig_nameplate(&rig, &nameplate);
    const double phase_peak_v = 6 * nameplate.motor[0].back_emf_v_per_krpm * sqrt(2.0 / 3);
    assert_within_percent(phase_peak_v, 6000 * RPM * POLE_PAIRS * MAGNET_WB, 0.001);

    struct stand stand = on_flywheel(rig, 6000 * RPM);
    for (long left = ticks_in(0.04); left > 0; left--) {
        set_voltage(&stand, 0, phase_peak_v);
        tick(&stand);
    }
    assert_near(amplitude_a(&stand), 0, 0.01);
}

static void a_shorted_motor_settles_at_the_textbook_currents(void **state)
{
    (void)state;
    const double speed = POLE_PAIRS * 5000 * RPM;
    const double divisor =
        RESISTANCE_OHM * RESISTANCE_OHM + speed * speed * INDUCTANCE_D_H * INDUCTANCE_Q_H;
    struct svl_rig rig = ideal_rig();
    rig.stage.peak_current_a = 100;
    struct stand stand = on_flywheel(rig, 5000 * RPM);
    set_voltage(&stand, 0, 0);
    run(&stand, 0.05);
    assert_within_percent(truth(&stand).current_d_a,
                          -speed * speed * INDUCTANCE_Q_H * MAGNET_WB / divisor, 0.1);
    assert_within_percent(truth(&stand).current_q_a, -speed * RESISTANCE_OHM * MAGNET_WB / divisor,
                          0.1);
}

static void the_rated_current_gives_rated_torque_over_inertia(void **state)
{
    (void)state;
    const struct svl_rig rig = ideal_rig();
    struct stand stand = powered(rig);
    run_at_current(&stand, 0, RATED_A * sqrt(2), 0.005);
    const struct svl_truth before = truth(&stand);
    run_at_current(&stand, 0, RATED_A * sqrt(2), 0.02);
    const double acceleration = rig.motor.rated_torque_nm / INERTIA_KG_M2;
    assert_within_percent(truth(&stand).shaft_speed_rad_s - before.shaft_speed_rad_s,
                          acceleration * 0.02, 0.2);
    assert_within_percent(radians(truth(&stand).shaft_position - before.shaft_position),
                          before.shaft_speed_rad_s * 0.02 + acceleration * 0.02 * 0.02 / 2, 0.2);
}

static void saliency_adds_reluctance_torque(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    run_at_current(&stand, -5, 4, 0.01);
    const double flux_wb = MAGNET_WB + (INDUCTANCE_D_H - INDUCTANCE_Q_H) * -5;
    assert_within_percent(truth(&stand).torque_nm, 1.5 * POLE_PAIRS * flux_wb * 4, 0.01);
}

static double shaft_angle_rad(const struct stand *stand)
{
    return radians(truth(stand).shaft_position);
}

static void a_frictionless_rotor_swings_in_its_cogging_detent(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.cogging_nm = 0.02f;
    rig.motor.cogging_per_turn = 24;
    rig.start_angle_rad = 0.002f;
    struct stand stand = powered(rig);
    assert_within_percent(ringing_hz(&stand, shaft_angle_rad),
                          sqrt(0.02 * 24 / INERTIA_KG_M2) / TURN_RAD, 0.1);
}

static void the_winding_warms_to_its_rated_rise_and_its_resistance_follows(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.rated_rise_k = 80;
    rig.motor.thermal_time_s = 0.2f;
    struct stand stand = locked(rig);
    const double warm_ohm = RESISTANCE_OHM * (1 + 0.00393 * 80);
    set_voltage(&stand, warm_ohm * RATED_A * sqrt(2), 0);
    run(&stand, 2);
    assert_near(truth(&stand).winding_degrees, 25 + 80, 0.1);
    assert_within_percent(truth(&stand).current_d_a, RATED_A * sqrt(2), 0.1);

    stand.actuation.axis[0].gates_on = false;
    run(&stand, 0.2);
    assert_near(truth(&stand).winding_degrees, 25 + 80 / exp(1), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_locked_rotor_steps_with_l_over_r_on_each_axis),
        cmocka_unit_test(the_nameplate_back_emf_lets_no_current_flow),
        cmocka_unit_test(a_shorted_motor_settles_at_the_textbook_currents),
        cmocka_unit_test(the_rated_current_gives_rated_torque_over_inertia),
        cmocka_unit_test(saliency_adds_reluctance_torque),
        cmocka_unit_test(a_frictionless_rotor_swings_in_its_cogging_detent),
        cmocka_unit_test(the_winding_warms_to_its_rated_rise_and_its_resistance_follows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
