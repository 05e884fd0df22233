#include "tests/sim/plant/stand.h"

#include <fenv.h>

static void each_fault_is_set_alone_and_on_its_own_axis(void **state)
{
    (void)state;
    struct stand stand = powered_axes(ideal_rig(), 2);
    for (enum svl_plant_fault fault = 0; fault < SVL_PLANT_FAULT_COUNT; fault++) {
        svl_plant_set_fault(&stand.plant, fault, 1, true);
        for (enum svl_plant_fault other = 0; other < SVL_PLANT_FAULT_COUNT; other++) {
            assert_int_equal(svl_plant_has_fault(&stand.plant, other, 1), other == fault);
        }
        assert_int_equal(svl_plant_has_fault(&stand.plant, fault, 0),
                         fault >= SVL_FAULT_MAINS_LOSS);
        svl_plant_power_cycle(&stand.plant);
        assert_true(svl_plant_has_fault(&stand.plant, fault, 1));
        svl_plant_set_fault(&stand.plant, fault, 1, false);
    }
}

static void a_jam_stops_and_holds_the_shaft_and_the_load(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.load = (struct svl_rig_mass){.inertia_kg_m2 = 1e-4f, .stiffness_nm_per_rad = 100};
    struct stand stand = powered(rig);
    run_at_current(&stand, 0, 5, 0.01);
    const struct svl_truth before = truth(&stand);
    set_fault(&stand, SVL_FAULT_JAM, true);
    run_at_current(&stand, 0, 10, 0.05);
    assert_true(truth(&stand).shaft_position == before.shaft_position);
    assert_true(truth(&stand).load_position == before.load_position);
    assert_near(truth(&stand).shaft_speed_rad_s, 0, 0);
    set_fault(&stand, SVL_FAULT_JAM, false);
    run_at_current(&stand, 0, 10, 0.01);
    assert_within_percent((truth(&stand).shaft_speed_rad_s + truth(&stand).load_speed_rad_s) / 2,
                          10 * TORQUE_NM_PER_A * 0.01 / 2e-4, 1);
}

/* Five turns from the start, and at rest. */
static struct stand five_turns_on(void)
{
    struct stand stand = on_flywheel(ideal_rig(), 50 * TURN_RAD);
    run(&stand, 0.1);
    spin(&stand, 0);
    return stand;
}

static void assert_encoder(struct stand *stand, int turns, unsigned status)
{
    tick(stand);
    assert_int_equal(stand->sample.axis[0].encoder_status, status);
    assert_int_equal(stand->sample.axis[0].encoder_turns, turns);
}

static void a_pulled_encoder_cable_gives_no_reply_and_the_battery_keeps_the_turns(void **state)
{
    (void)state;
    struct stand stand = five_turns_on();
    set_fault(&stand, SVL_FAULT_ENCODER_CABLE, true);
    stand.actuation.axis[0].encoder_request = SVL_ENCODER_CLEAR_TURNS;
    assert_encoder(&stand, 0, SVL_ENCODER_NO_REPLY);
    stand.actuation.axis[0].encoder_request = SVL_ENCODER_READ;
    set_fault(&stand, SVL_FAULT_ENCODER_CABLE, false);
    assert_encoder(&stand, 5, 0);
}

static void a_flat_battery_loses_nothing_while_the_supply_stays(void **state)
{
    (void)state;
    struct stand stand = five_turns_on();
    set_fault(&stand, SVL_FAULT_ENCODER_BATTERY, true);
    assert_encoder(&stand, 5, SVL_ENCODER_BATTERY_LOW);
    set_fault(&stand, SVL_FAULT_ENCODER_BATTERY, false);
    svl_plant_power_cycle(&stand.plant);
    assert_encoder(&stand, 5, 0);
}

static void cycle_the_supply(struct stand *stand)
{
    svl_plant_power_cycle(&stand->plant);
}

static void replug_the_encoder(struct stand *stand)
{
    set_fault(stand, SVL_FAULT_ENCODER_CABLE, true);
    set_fault(stand, SVL_FAULT_ENCODER_CABLE, false);
}

static void restart_the_program(struct stand *stand)
{
    const struct svl_plant_memory memory = svl_plant_remember(&stand->plant, 0);
    *stand = powered(ideal_rig());
    svl_plant_recall(&stand->plant, 0, &memory);
}

static void a_flat_battery_loses_the_turns_with_the_supply(void **state)
{
    (void)state;
    void (*const cuts[])(struct stand *) = {cycle_the_supply, replug_the_encoder,
                                            restart_the_program};
    for (size_t n = 0; n < SVL_COUNT_OF(cuts); n++) {
        struct stand stand = five_turns_on();
        set_fault(&stand, SVL_FAULT_ENCODER_BATTERY, true);
        cuts[n](&stand);
        set_fault(&stand, SVL_FAULT_ENCODER_BATTERY, false);
        assert_encoder(&stand, 0, SVL_ENCODER_TURNS_LOST);
        stand.actuation.axis[0].encoder_request = SVL_ENCODER_CLEAR_ERRORS;
        assert_encoder(&stand, 0, 0);
    }
}

static void a_phase_short_trips_the_bridge_once_the_gates_are_on(void **state)
{
    (void)state;
    struct stand stand = powered(ideal_rig());
    set_fault(&stand, SVL_FAULT_PHASE_SHORT, true);
    run(&stand, 0.01);
    assert_false(stand.sample.axis[0].bridge_tripped);
    set_voltage(&stand, 0, 10);
    tick(&stand);
    assert_true(stand.sample.axis[0].bridge_tripped);
}

static void an_open_phase_leaves_two_windings_in_series(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.start_angle_rad = (float)(TURN_RAD / 8 / POLE_PAIRS); /* halfway between Ld and Lq */
    struct stand stand = locked(rig);
    const struct svl_axis_sample zero = stand.sample.axis[0];
    set_fault(&stand, SVL_FAULT_PHASE_OPEN, true);
    stand.actuation.axis[0] =
        (struct svl_axis_actuation){.duty = {0.9f, 0.55f, 0.45f}, .gates_on = true};
    run(&stand, TICK_S + (INDUCTANCE_D_H + INDUCTANCE_Q_H) / 2 / RESISTANCE_OHM);
    assert_int_equal(stand.sample.axis[0].current_u_adc, zero.current_u_adc);
    const double counts = stand.sample.axis[0].current_v_adc - zero.current_v_adc;
    assert_within_percent(counts * svl_converter_a_per_count(&rig.stage),
                          0.1 * LINK_V / (2 * RESISTANCE_OHM) * (1 - exp(-1)), 0.1);
}

static void an_open_phase_carries_nothing_through_diodes_or_dynamic_brake(void **state)
{
    (void)state;
    for (int braking = 0; braking < 2; braking++) {
        struct stand stand = on_flywheel(ideal_rig(), 12000 * RPM);
        const uint16_t zero = stand.sample.axis[0].current_u_adc;
        set_fault(&stand, SVL_FAULT_PHASE_OPEN, true);
        stand.actuation.axis[0].dynamic_brake = braking;
        double highest_a = 0;
        for (long left = ticks_in(0.01); left > 0; left--) {
            tick(&stand);
            assert_int_equal(stand.sample.axis[0].current_u_adc, zero);
            highest_a = fmax(highest_a, amplitude_a(&stand));
        }
        assert_true(highest_a > 1);
    }
}

static void swapped_phases_reverse_the_torque_though_the_drive_measures_the_same(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.stage.dead_time_s = 1e-6f;
    struct stand straight = locked(rig);
    set_voltage(&straight, 0, 20);
    struct stand swapped = straight;
    set_fault(&swapped, SVL_FAULT_PHASE_SWAP, true);
    run(&straight, 0.02);
    run(&swapped, 0.02);
    assert_true(truth(&straight).torque_nm > 1);
    assert_within_percent(truth(&swapped).torque_nm, -truth(&straight).torque_nm, 0.001);
    assert_int_equal(swapped.sample.axis[0].current_v_adc, straight.sample.axis[0].current_v_adc);
}

static void without_mains_an_idle_link_loses_a_third_within_a_second(void **state)
{
    (void)state;
    struct stand stand = powered(ideal_rig());
    assert_true(stand.sample.mains_present);
    set_fault(&stand, SVL_FAULT_MAINS_LOSS, true);
    run(&stand, 1);
    assert_false(stand.sample.mains_present);
    assert_true(truth(&stand).link_v < LINK_V * 200 / 310);
    set_fault(&stand, SVL_FAULT_MAINS_LOSS, false);
    run(&stand, 0.04);
    assert_within_percent(truth(&stand).link_v, LINK_V, 0.1);
}

static void a_surge_overpowers_the_regen_resistor(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.stage.source_resistance_ohm = 2;
    struct stand stand = powered(rig);
    stand.actuation.regen_on = true;
    set_fault(&stand, SVL_FAULT_MAINS_SURGE, true);
    run(&stand, 0.01);
    assert_within_percent(truth(&stand).link_v, 1.45 * LINK_V, 1);
    set_fault(&stand, SVL_FAULT_MAINS_SURGE, false);
    stand.actuation.regen_on = false;
    run(&stand, 0.7);
    assert_within_percent(truth(&stand).link_v, LINK_V, 0.1);
}

static void failed_cooling_passes_110_degrees_in_half_a_second_and_recovers(void **state)
{
    (void)state;
    struct stand stand = powered(ideal_rig());
    set_fault(&stand, SVL_FAULT_OVERHEAT, true);
    run(&stand, 0.5);
    assert_in_range(stand.sample.heatsink_decidegrees, 1100, 1350);
    set_fault(&stand, SVL_FAULT_OVERHEAT, false);
    run(&stand, 0.5);
    assert_in_range(stand.sample.heatsink_decidegrees, 250, 500);
}

static void sto_removes_the_torque_whatever_the_firmware_asks(void **state)
{
    (void)state;
    struct stand stand = locked(ideal_rig());
    run_at_current(&stand, 0, 5, 0.01);
    assert_int_equal(stand.sample.sto_fed, SVL_STO_BOTH_FED);
    set_fault(&stand, SVL_FAULT_STO, true);
    run_at_current(&stand, 0, 5, 0.001);
    assert_int_equal(stand.sample.sto_fed, 0);
    assert_near(truth(&stand).torque_nm, 0, 0);
}

static void nothing_decays_into_denormal_numbers(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.rated_rise_k = 80;
    rig.motor.thermal_time_s = 0.02f;
    rig.motor.friction.viscous_nm_s_per_rad = 0.01f;
    rig.load = (struct svl_rig_mass){1e-4f, 100, 0.05f, 0, {0, 0, 0.01f}};
    rig.stage.dead_time_s = 1e-6f;
    struct stand stand = powered(rig);
    run_at_current(&stand, 2, 5, 0.02);
    set_voltage(&stand, 0, 0);
    set_fault(&stand, SVL_FAULT_MAINS_LOSS, true);
    stand.actuation.regen_on = true;
    assert_int_equal(feclearexcept(FE_ALL_EXCEPT), 0);
    run(&stand, 4);
    assert_int_equal(fetestexcept(FE_UNDERFLOW | FE_INVALID | FE_OVERFLOW | FE_DIVBYZERO), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_fault_is_set_alone_and_on_its_own_axis),
        cmocka_unit_test(a_jam_stops_and_holds_the_shaft_and_the_load),
        cmocka_unit_test(a_pulled_encoder_cable_gives_no_reply_and_the_battery_keeps_the_turns),
        cmocka_unit_test(a_flat_battery_loses_nothing_while_the_supply_stays),
        cmocka_unit_test(a_flat_battery_loses_the_turns_with_the_supply),
        cmocka_unit_test(a_phase_short_trips_the_bridge_once_the_gates_are_on),
        cmocka_unit_test(an_open_phase_leaves_two_windings_in_series),
        cmocka_unit_test(an_open_phase_carries_nothing_through_diodes_or_dynamic_brake),
        cmocka_unit_test(swapped_phases_reverse_the_torque_though_the_drive_measures_the_same),
        cmocka_unit_test(without_mains_an_idle_link_loses_a_third_within_a_second),
        cmocka_unit_test(a_surge_overpowers_the_regen_resistor),
        cmocka_unit_test(failed_cooling_passes_110_degrees_in_half_a_second_and_recovers),
        cmocka_unit_test(sto_removes_the_torque_whatever_the_firmware_asks),
        cmocka_unit_test(nothing_decays_into_denormal_numbers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
