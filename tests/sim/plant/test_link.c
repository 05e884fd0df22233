#include "tests/sim/plant/stand.h"

static void the_link_precharges_within_about_30_ms(void **state)
{
    (void)state;
    const struct svl_rig rig = ideal_rig();
    struct stand stand = {0};
    svl_plant_init(&stand.plant, &rig, 1, 1);
    for (int start = 0; start < 2; start++) {
        assert_near(truth(&stand).link_v, 0, 0);
        run(&stand, 0.008);
        assert_within_percent(truth(&stand).link_v, LINK_V * (1 - exp(-1)), 1);
        run(&stand, 0.024);
        assert_within_percent(truth(&stand).link_v, LINK_V, 0.01);
        svl_plant_power_cycle(&stand.plant);
    }
}

static void a_load_sags_the_link_across_the_source_resistance(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.stage.source_resistance_ohm = 2;
    struct stand stand = locked(rig);
    run_at_current(&stand, 15, 0, 0.03);
    const double link_v = truth(&stand).link_v;
    const double drawn_a =
        1.5 * RESISTANCE_OHM * 15 * 15 / link_v + link_v * CAPACITANCE_F / IDLE_TIME_CONSTANT_S;
    assert_within_percent(LINK_V - link_v, 2 * drawn_a, 0.5);
}

static void the_regen_resistor_discharges_the_link_unless_it_is_open(void **state)
{
    (void)state;
    for (int open = 0; open < 2; open++) {
        struct stand stand = powered(ideal_rig());
        set_fault(&stand, SVL_FAULT_MAINS_LOSS, true);
        set_fault(&stand, SVL_FAULT_REGEN_OPEN, open);
        stand.actuation.regen_on = true;
        run(&stand, 0.025);
        const double rate = 1 / IDLE_TIME_CONSTANT_S + (open ? 0 : 1 / (50 * CAPACITANCE_F));
        assert_within_percent(truth(&stand).link_v, LINK_V * exp(-0.025 * rate), 0.1);
    }
}

struct ledger {
    double kinetic_j;
    double capacitor_j;
    double magnetic_j;
};

static struct ledger stored(const struct stand *stand)
{
    const struct svl_truth now = truth(stand);
    return (struct ledger){
        .kinetic_j = stand->plant.rig.motor.inertia_kg_m2 * pow(now.shaft_speed_rad_s, 2) / 2,
        .capacitor_j = CAPACITANCE_F * pow(now.link_v, 2) / 2,
        .magnetic_j = 0.75 * (INDUCTANCE_D_H * pow(now.current_d_a, 2) +
                              INDUCTANCE_Q_H * pow(now.current_q_a, 2)),
    };
}

/* With the mains off, what the shaft gives up is in the capacitor, the winding, or heat. */
static void assert_energy_balance(double speed_rad_s, bool gates_on)
{
    struct svl_rig rig = ideal_rig();
    rig.motor.inertia_kg_m2 = 16e-4f;
    rig.motor.rated_torque_nm *= gates_on ? 1 : 2; /* magnets strong enough to rectify */
    rig.stage.dead_time_s = 1e-6f;
    struct stand stand = powered(rig);
    set_fault(&stand, SVL_FAULT_MAINS_LOSS, true);
    spin(&stand, speed_rad_s);
    const struct ledger before = stored(&stand);
    double heat_j = 0;
    double regen_j = 0;
    for (long left = ticks_in(0.06); left > 0; left--) {
        const double square_v = pow(truth(&stand).link_v, 2);
        stand.actuation.regen_on = truth(&stand).link_v > 340;
        if (gates_on) {
            run_at_current(&stand, -1, -8, TICK_S);
        } else {
            tick(&stand);
        }
        regen_j += stand.actuation.regen_on ? TICK_S * square_v / 50 : 0;
        heat_j += TICK_S * (1.5 * RESISTANCE_OHM * pow(amplitude_a(&stand), 2) +
                            square_v * CAPACITANCE_F / IDLE_TIME_CONSTANT_S);
    }
    const struct ledger after = stored(&stand);
    assert_true(regen_j > 2);
    assert_within_percent(after.capacitor_j - before.capacitor_j + after.magnetic_j + heat_j +
                              regen_j,
                          before.kinetic_j - after.kinetic_j, gates_on ? 0.2 : 0.5);
}

static void energy_balances_while_the_bridge_regenerates(void **state)
{
    (void)state;
    assert_energy_balance(5000 * RPM, true);
}

static void energy_balances_while_the_diodes_rectify(void **state)
{
    (void)state;
    assert_energy_balance(6500 * RPM, false);
}

static void braking_one_axis_raises_the_link_that_the_other_runs_on(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.inertia_kg_m2 = FLYWHEEL_KG_M2;
    struct stand stand = powered_axes(rig, 2);
    stand.actuation.axis[1] =
        (struct svl_axis_actuation){.duty = {0.51f, 0.495f, 0.495f}, .gates_on = true};
    run(&stand, 0.03);
    assert_within_percent(svl_plant_truth(&stand.plant, 1).current_d_a,
                          0.01 * LINK_V / RESISTANCE_OHM, 0.1);

    spin(&stand, 4000 * RPM);
    run_at_current(&stand, 0, -4, 0.04);
    run_at_current(&stand, 0, 0, 0.02);
    const struct svl_truth other = svl_plant_truth(&stand.plant, 1);
    assert_true(other.link_v > LINK_V + 50);
    assert_within_percent(other.current_d_a, 0.01 * other.link_v / RESISTANCE_OHM, 0.3);
}

static void the_heatsink_warms_with_the_square_of_the_current(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    assert_int_equal(stand.sample.heatsink_decidegrees, 250);
    set_voltage(&stand, RESISTANCE_OHM * 3 * 4 * sqrt(2), 0);
    run(&stand, 2);
    const double rise_k = 3 * 3 * 30 * (1 - exp(-2.0 / 120));
    assert_near(stand.sample.heatsink_decidegrees, 10 * (25 + rise_k), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_link_precharges_within_about_30_ms),
        cmocka_unit_test(a_load_sags_the_link_across_the_source_resistance),
        cmocka_unit_test(the_regen_resistor_discharges_the_link_unless_it_is_open),
        cmocka_unit_test(energy_balances_while_the_bridge_regenerates),
        cmocka_unit_test(energy_balances_while_the_diodes_rectify),
        cmocka_unit_test(braking_one_axis_raises_the_link_that_the_other_runs_on),
        cmocka_unit_test(the_heatsink_warms_with_the_square_of_the_current),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
