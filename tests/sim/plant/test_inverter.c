#include "tests/sim/plant/stand.h"

static void a_duty_acts_one_tick_after_it_is_given(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    set_voltage(&stand, 100, 0);
    tick(&stand);
    assert_near(amplitude_a(&stand), 0, 0);
    tick(&stand);
    assert_within_percent(amplitude_a(&stand), 100 * TICK_S / INDUCTANCE_D_H, 1);
}

static void no_duty_gives_more_than_the_link(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    stand.actuation.axis[0] = (struct svl_axis_actuation){.duty = {7, -3, NAN}, .gates_on = true};
    run(&stand, 2 * TICK_S);
    assert_within_percent(amplitude_a(&stand), 2 * LINK_V / 3 * TICK_S / INDUCTANCE_D_H, 1);
}

static void dead_time_takes_its_share_of_the_link_from_each_lead(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.stage.dead_time_s = 1e-6f;
    struct stand stand = locked(rig);
    set_voltage(&stand, 20, 0);
    run(&stand, 0.04);
    /* U loses what V and W gain, which makes 4/3 of it along U. */
    const double lost_v = 4.0 / 3 * LINK_V * 1e-6 * 16000;
    assert_within_percent(truth(&stand).current_d_a, (20 - lost_v) / RESISTANCE_OHM, 0.05);
}

static void dead_time_does_not_chatter_around_zero_current(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.stage.dead_time_s = 1e-6f;
    struct stand stand = locked(rig);
    set_voltage(&stand, 20, 0);
    run(&stand, 0.01);
    set_voltage(&stand, 0, 0);
    for (long left = ticks_in(0.03); left > 0; left--) {
        tick(&stand);
        assert_true(truth(&stand).current_d_a >= 0);
    }
    assert_near(amplitude_a(&stand), 0, 1e-5);
}

static void with_the_gates_off_the_current_runs_down_against_the_link(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    run_at_current(&stand, 10, 0, 0.01);
    stand.actuation.axis[0].gates_on = false;
    const double opposing_a = 2 * LINK_V / 3 / RESISTANCE_OHM;
    run(&stand, 4 * TICK_S);
    const double decay = exp(-4 * TICK_S * RESISTANCE_OHM / INDUCTANCE_D_H);
    assert_within_percent(amplitude_a(&stand), (10 + opposing_a) * decay - opposing_a, 0.5);
    run(&stand, 3 * TICK_S);
    assert_near(amplitude_a(&stand), 0, 0);
    assert_true(truth(&stand).link_v > LINK_V + 1);
}

static void a_back_emf_below_the_link_drives_no_current(void **state)
{
    (void)state;
    struct stand stand =
        on_flywheel(ideal_rig(), 0.99 * LINK_V / (sqrt(3) * POLE_PAIRS * MAGNET_WB));
    for (long left = ticks_in(0.01); left > 0; left--) {
        tick(&stand);
        assert_near(amplitude_a(&stand), 0, 0);
    }
}

static void a_back_emf_above_the_link_charges_it_to_the_peak_between_leads(void **state)
{
    (void)state;
    const double speed = 400 / (sqrt(3) * 4 * MAGNET_WB); /* electrical */
    struct svl_rig rig = ideal_rig();
    rig.motor.rated_torque_nm *= 4;
    rig.motor.resistance_ohm = 0.01f;
    rig.motor.inductance_d_h = rig.motor.inductance_q_h;
    struct stand stand = on_flywheel(rig, speed / POLE_PAIRS);
    run(&stand, 1);
    /* It stays short of the peak by what six pulses a period need to feed the idle load. */
    const double idle_a = truth(&stand).link_v * CAPACITANCE_F / IDLE_TIME_CONSTANT_S;
    const double shortfall_v = sqrt(idle_a * 400 * speed * 2 * INDUCTANCE_Q_H * TURN_RAD / 27);
    assert_within_percent(400 - truth(&stand).link_v, shortfall_v, 3);
}

static void the_dynamic_brake_gives_the_torque_of_a_resistive_load(void **state)
{
    (void)state;
    const double ohm = RESISTANCE_OHM + 8;
    const double speed = POLE_PAIRS * 3000 * RPM;
    const double divisor = ohm * ohm + speed * speed * INDUCTANCE_D_H * INDUCTANCE_Q_H;
    const double d_a = -speed * speed * INDUCTANCE_Q_H * MAGNET_WB / divisor;
    const double q_a = -speed * ohm * MAGNET_WB / divisor;
    struct stand stand = on_flywheel(ideal_rig(), 3000 * RPM);
    stand.actuation.axis[0].dynamic_brake = true;
    run(&stand, 0.02);
    assert_within_percent(truth(&stand).torque_nm * 3000 * RPM,
                          -1.5 * ohm * (d_a * d_a + q_a * q_a), 0.1);
    assert_near(truth(&stand).link_v, LINK_V, 0.01);
}

static void the_dynamic_brake_stops_a_slow_shaft_exponentially(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.inertia_kg_m2 = 1e-3f;
    const double time_constant_s =
        1e-3 * (RESISTANCE_OHM + 8) / (TORQUE_NM_PER_A * POLE_PAIRS * MAGNET_WB);
    struct stand stand = powered(rig);
    spin(&stand, 20);
    stand.actuation.axis[0].dynamic_brake = true;
    run(&stand, time_constant_s);
    assert_within_percent(truth(&stand).shaft_speed_rad_s, 20 / exp(1), 0.1);
}

static void overcurrent_opens_the_gates_until_the_firmware_turns_them_off(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    set_voltage(&stand, 60, 0);
    double highest_a = 0;
    for (long left = ticks_in(0.01); left > 0; left--) {
        tick(&stand);
        highest_a = fmax(highest_a, amplitude_a(&stand));
    }
    assert_within_percent(highest_a, 1.4 * 12 * sqrt(2), 1);
    assert_true(stand.sample.axis[0].bridge_tripped);
    assert_near(amplitude_a(&stand), 0, 0);

    stand.actuation.axis[0].gates_on = false;
    tick(&stand);
    assert_false(stand.sample.axis[0].bridge_tripped);
    run_at_current(&stand, 5, 0, 0.005);
    assert_within_percent(amplitude_a(&stand), 5, 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_duty_acts_one_tick_after_it_is_given),
        cmocka_unit_test(no_duty_gives_more_than_the_link),
        cmocka_unit_test(dead_time_takes_its_share_of_the_link_from_each_lead),
        cmocka_unit_test(dead_time_does_not_chatter_around_zero_current),
        cmocka_unit_test(with_the_gates_off_the_current_runs_down_against_the_link),
        cmocka_unit_test(a_back_emf_below_the_link_drives_no_current),
        cmocka_unit_test(a_back_emf_above_the_link_charges_it_to_the_peak_between_leads),
        cmocka_unit_test(the_dynamic_brake_gives_the_torque_of_a_resistive_load),
        cmocka_unit_test(the_dynamic_brake_stops_a_slow_shaft_exponentially),
        cmocka_unit_test(overcurrent_opens_the_gates_until_the_firmware_turns_them_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
