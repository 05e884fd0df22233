#include "tests/sim/plant/stand.h"

#define LOAD_KG_M2 3e-4
#define STIFFNESS_NM_PER_RAD 100.0

static struct svl_rig two_mass_rig(void)
{
    struct svl_rig rig = ideal_rig();
    rig.load.inertia_kg_m2 = (float)LOAD_KG_M2;
    rig.load.stiffness_nm_per_rad = STIFFNESS_NM_PER_RAD;
    return rig;
}

/* In the positive direction. */
static void push(struct stand *stand, float torque_nm)
{
    svl_plant_set_load(&stand->plant, 0, -torque_nm);
}

static void rigidly_joined_masses_accelerate_as_one(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.load.inertia_kg_m2 = 3e-4f;
    rig.tip.inertia_kg_m2 = 1e-4f;
    struct stand stand = powered(rig);
    svl_plant_set_load(&stand.plant, 0, 0.5f);
    run(&stand, 0.1);
    assert_within_percent(truth(&stand).shaft_speed_rad_s, -0.5 * 0.1 / 5e-4, 0.02);
    assert_true(truth(&stand).tip_position == truth(&stand).shaft_position);
}

static void
two_masses_ring_at_their_resonance_and_with_the_shaft_held_at_the_antiresonance(void **state)
{
    (void)state;
    struct svl_rig rig = two_mass_rig();
    rig.brake.torque_nm = 100;
    const double antiresonance_hz = sqrt(STIFFNESS_NM_PER_RAD / LOAD_KG_M2) / TURN_RAD;
    struct stand stand = powered(rig);
    push(&stand, 0.1f);
    assert_within_percent(ringing_hz(&stand, shaft_twist_rad), antiresonance_hz, 0.02);
    stand.actuation.axis[0].brake_released = true;
    assert_within_percent(ringing_hz(&stand, shaft_twist_rad), antiresonance_hz * sqrt(1 + 3),
                          0.02);
}

static void a_damped_coupling_overshoots_as_its_damping_ratio_says(void **state)
{
    (void)state;
    struct svl_rig rig = two_mass_rig();
    rig.brake.torque_nm = 100;
    rig.load.damping_nm_s_per_rad = (float)(2 * 0.1 * sqrt(STIFFNESS_NM_PER_RAD * LOAD_KG_M2));
    struct stand stand = powered(rig);
    push(&stand, -1);
    double farthest_rad = 0;
    for (long left = ticks_in(0.02); left > 0; left--) {
        tick(&stand);
        farthest_rad = fmax(farthest_rad, shaft_twist_rad(&stand));
    }
    assert_within_percent(farthest_rad * STIFFNESS_NM_PER_RAD - 1,
                          exp(-TURN_RAD / 2 * 0.1 / sqrt(1 - 0.1 * 0.1)), 0.2);
}

static void stiction_holds_up_to_the_breakaway_torque_and_then_coulomb_friction_acts(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.friction = (struct svl_rig_friction){.coulomb_nm = 0.1f, .breakaway_nm = 0.15f};
    struct stand stand = powered(rig);
    push(&stand, 0.149f);
    run(&stand, 0.5);
    assert_true(truth(&stand).shaft_position == 0);
    push(&stand, 0.151f);
    run(&stand, 0.1);
    assert_within_percent(truth(&stand).shaft_speed_rad_s, 0.051 * 0.1 / INERTIA_KG_M2, 0.05);
}

static void a_shaft_that_is_slowed_to_rest_sticks_there_until_breakaway(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.friction = (struct svl_rig_friction){.coulomb_nm = 0.01f, .breakaway_nm = 0.15f};
    for (int speed = 10; speed < 20; speed++) {
        struct stand stand = powered(rig);
        spin(&stand, speed);
        push(&stand, -0.14f);
        run(&stand, 0.05);
        assert_near(truth(&stand).shaft_speed_rad_s, 0, 0);
    }
}

static void a_coasting_shaft_stops_on_time_and_stays_despite_cogging(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.friction = (struct svl_rig_friction){0.01f, 0.01f, 2e-4f};
    rig.motor.cogging_nm = 0.005f;
    rig.motor.cogging_per_turn = 24;
    struct stand stand = powered(rig);
    spin(&stand, 100);
    const double stop_s = INERTIA_KG_M2 / 2e-4 * log(1 + 2e-4 * 100 / 0.01);
    run(&stand, 0.95 * stop_s);
    assert_true(truth(&stand).shaft_speed_rad_s > 0);
    run(&stand, 0.1 * stop_s);
    const int64_t stopped_at = truth(&stand).shaft_position;
    assert_within_percent(radians(stopped_at), (INERTIA_KG_M2 * 100 - 0.01 * stop_s) / 2e-4, 0.5);
    run(&stand, 1);
    assert_true(truth(&stand).shaft_position == stopped_at);
    assert_near(truth(&stand).shaft_speed_rad_s, 0, 0);
}

static void a_creep_of_less_than_a_unit_a_tick_is_not_lost(void **state)
{
    (void)state;
    struct stand stand = on_flywheel(ideal_rig(), 1e-5);
    run(&stand, 1);
    assert_within_percent(radians(truth(&stand).shaft_position), 1e-5, 0.3);
}

static void a_torque_too_small_to_change_a_float_in_one_tick_still_acts(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.motor.inertia_kg_m2 = 1;
    struct stand stand = powered(rig);
    spin(&stand, 600);
    push(&stand, 0.1f);
    run(&stand, 1);
    assert_near(truth(&stand).shaft_speed_rad_s, 600.1, 1e-3);
}

static void the_load_crosses_its_backlash_before_the_shaft_follows(void **state)
{
    (void)state;
    struct svl_rig rig = two_mass_rig();
    rig.load.backlash_rad = 0.02f;
    rig.load.damping_nm_s_per_rad = 0.1f;
    rig.motor.friction.coulomb_nm = 10;
    struct stand stand = powered(rig);
    push(&stand, 0.06f);
    run(&stand, 0.009);
    assert_within_percent(-shaft_twist_rad(&stand), 0.06 / LOAD_KG_M2 * 0.009 * 0.009 / 2, 0.5);
    run(&stand, 0.3);
    assert_within_percent(-shaft_twist_rad(&stand), 0.01 + 0.06 / STIFFNESS_NM_PER_RAD, 0.01);
    push(&stand, -0.06f);
    run(&stand, 0.3);
    assert_within_percent(shaft_twist_rad(&stand), 0.01 + 0.06 / STIFFNESS_NM_PER_RAD, 0.01);
}

static void the_brake_lets_go_late_grips_late_and_slips_at_its_torque(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.gravity_nm = 0.1f;
    rig.brake = (struct svl_rig_brake){.torque_nm = 0.3f, .engage_s = 0.05f, .release_s = 0.02f};
    struct stand stand = powered(rig);
    stand.actuation.axis[0].brake_released = true;
    run(&stand, 0.0199);
    assert_true(truth(&stand).brake_holds);
    assert_true(truth(&stand).shaft_position == 0);
    run(&stand, 0.0501);
    assert_within_percent(truth(&stand).shaft_speed_rad_s, -0.1 / INERTIA_KG_M2 * 0.05, 0.2);

    stand.actuation.axis[0].brake_released = false;
    run(&stand, 0.0499);
    assert_false(truth(&stand).brake_holds);
    run(&stand, 0.1);
    /* 0.1 s of free fall to 100 rad/s, then 0.05 s at twice the deceleration. */
    assert_within_percent(radians(truth(&stand).shaft_position), -(5 + 2.5), 0.2);
    assert_near(truth(&stand).shaft_speed_rad_s, 0, 0);
}

static void a_hanging_load_starts_at_rest_on_its_stretched_coupling(void **state)
{
    (void)state;
    struct svl_rig rig = two_mass_rig();
    rig.load.backlash_rad = 0.002f;
    rig.gravity_nm = 0.5f;
    rig.brake.torque_nm = 1;
    struct stand stand = powered(rig);
    assert_within_percent(shaft_twist_rad(&stand), 0.001 + 0.5 / STIFFNESS_NM_PER_RAD, 0.001);
    assert_near(truth(&stand).load_speed_rad_s, 0, 1e-4);
}

static void hard_stops_end_the_travel_and_let_the_load_leave_again(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.start_angle_rad = 0.5f;
    rig.has_stops = true;
    rig.travel = (struct svl_rig_span){-2, 1};
    struct stand stand = powered(rig);
    push(&stand, 1);
    run(&stand, 0.1);
    assert_near(radians(truth(&stand).load_position), 1.5, 1e-6);
    assert_near(truth(&stand).load_speed_rad_s, 0, 0);
    push(&stand, -1);
    run(&stand, 0.1);
    assert_near(radians(truth(&stand).load_position), -1.5, 1e-6);
    assert_near(truth(&stand).load_speed_rad_s, 0, 0);
}

static void a_switch_is_pressed_along_its_span_and_an_absent_one_never(void **state)
{
    (void)state;
    struct svl_rig rig = ideal_rig();
    rig.switches[SVL_SWITCH_HOME] = (struct svl_rig_switch){true, {1.5f, 2.5f}};
    rig.switches[SVL_SWITCH_POSITIVE_LIMIT] = (struct svl_rig_switch){true, {3.5f, INFINITY}};
    struct stand stand = on_flywheel(rig, 100);
    const unsigned home = 1u << SVL_SWITCH_HOME;
    const unsigned limit = 1u << SVL_SWITCH_POSITIVE_LIMIT;
    const unsigned at_each_radian[] = {0, 0, home, 0, limit, limit};
    for (size_t n = 0; n < SVL_COUNT_OF(at_each_radian); n++) {
        assert_int_equal(svl_plant_switches(&stand.plant, 0), at_each_radian[n]);
        run(&stand, 0.01);
    }
}

static void an_absurd_load_leaves_every_value_finite(void **state)
{
    (void)state;
    const float loads_nm[] = {1e30f, -INFINITY, NAN};
    struct stand stand = powered(two_mass_rig());
    for (size_t n = 0; n < SVL_COUNT_OF(loads_nm); n++) {
        push(&stand, loads_nm[n]);
        run(&stand, 0.1);
        const struct svl_truth now = truth(&stand);
        assert_true(isfinite(now.shaft_speed_rad_s + now.torque_nm + now.link_v));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rigidly_joined_masses_accelerate_as_one),
        cmocka_unit_test(
            two_masses_ring_at_their_resonance_and_with_the_shaft_held_at_the_antiresonance),
        cmocka_unit_test(a_damped_coupling_overshoots_as_its_damping_ratio_says),
        cmocka_unit_test(stiction_holds_up_to_the_breakaway_torque_and_then_coulomb_friction_acts),
        cmocka_unit_test(a_shaft_that_is_slowed_to_rest_sticks_there_until_breakaway),
        cmocka_unit_test(a_coasting_shaft_stops_on_time_and_stays_despite_cogging),
        cmocka_unit_test(a_creep_of_less_than_a_unit_a_tick_is_not_lost),
        cmocka_unit_test(a_torque_too_small_to_change_a_float_in_one_tick_still_acts),
        cmocka_unit_test(the_load_crosses_its_backlash_before_the_shaft_follows),
        cmocka_unit_test(the_brake_lets_go_late_grips_late_and_slips_at_its_torque),
        cmocka_unit_test(a_hanging_load_starts_at_rest_on_its_stretched_coupling),
        cmocka_unit_test(hard_stops_end_the_travel_and_let_the_load_leave_again),
        cmocka_unit_test(a_switch_is_pressed_along_its_span_and_an_absent_one_never),
        cmocka_unit_test(an_absurd_load_leaves_every_value_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
