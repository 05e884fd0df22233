/* The rigs as they are shipped, measured on the plant. */
#include "tests/sim/plant/stand.h"

#include "host/files/rig_file.h"

#define RATED_NM 1.27
#define ROTOR_KG_M2 0.52e-4

static struct svl_rig shipped(const char *name)
{
    struct svl_rig rig;
    struct svl_error error;
    if (!svl_rig_load(&rig, "aimotor", name, &error)) {
        fail_msg("%s", error.message);
    }
    return rig;
}

/* The shaft is clamped, and a steady push has taken up the play. */
static struct stand clamped(struct svl_rig rig)
{
    rig.brake.torque_nm = 100;
    struct stand stand = powered(rig);
    svl_plant_set_load(&stand.plant, 0, 2);
    run(&stand, 1);
    svl_plant_set_load(&stand.plant, 0, 3.5f);
    return stand;
}

static void the_ballscrew_has_its_antiresonance_at_250_hz_and_its_resonance_at_612(void **state)
{
    (void)state;
    struct stand stand = clamped(shipped("ballscrew"));
    assert_within_percent(ringing_hz(&stand, shaft_twist_rad), 250, 0.3);

    struct svl_rig rig = shipped("ballscrew");
    rig.motor.cogging_nm = 0; /* it would sweep through the resonance as the shaft speeds up */
    stand = powered(rig);
    svl_plant_set_load(&stand.plant, 0, 3);
    assert_within_percent(ringing_hz(&stand, shaft_twist_rad), 612, 0.5);
}

static void the_belt_rings_at_40_hz(void **state)
{
    (void)state;
    struct stand stand = clamped(shipped("belt"));
    assert_within_percent(ringing_hz(&stand, shaft_twist_rad), 40, 0.3);
}

static void the_tip_of_the_arm_rings_at_8_hz_once_the_shaft_stands(void **state)
{
    (void)state;
    struct stand stand = powered(shipped("arm"));
    spin(&stand, 10);
    set_fault(&stand, SVL_FAULT_JAM, true);
    assert_within_percent(ringing_hz(&stand, tip_twist_rad), 8, 0.1);
}

static void the_vertical_load_falls_only_once_the_brake_is_released(void **state)
{
    (void)state;
    struct stand stand = powered(shipped("vertical"));
    assert_near(truth(&stand).shaft_speed_rad_s, 0, 0);
    stand.actuation.axis[0].brake_released = true;
    run(&stand, 0.02 + 0.01);
    assert_within_percent(truth(&stand).shaft_speed_rad_s,
                          -(0.40 - 0.02) * RATED_NM / (3 * ROTOR_KG_M2) * 0.01, 2);
}

static void every_rig_stands_exactly_still_until_it_is_driven(void **state)
{
    (void)state;
    struct svl_rig_summary summary;
    for (size_t index = 0; svl_rig_built_in(index, &summary); index++) {
        const struct svl_rig rig = shipped(summary.name);
        struct stand stand = powered(rig);
        set_voltage(&stand, 0, 0);
        run(&stand, 0.1);
        assert_true(rig.start_angle_rad != 0);
        assert_true(truth(&stand).shaft_position == svl_plant_units(rig.start_angle_rad));
        assert_int_equal(svl_plant_switches(&stand.plant, 0), 0);
    }
}

static void the_bare_motor_coasts_to_rest_from_600_rpm_within_a_second(void **state)
{
    (void)state;
    struct stand stand = powered(shipped(NULL));
    spin(&stand, 600 * RPM);
    run(&stand, 0.2);
    assert_true(truth(&stand).shaft_speed_rad_s > 0);
    run(&stand, 0.8);
    assert_near(truth(&stand).shaft_speed_rad_s, 0, 0);
}

static void the_ballscrew_meets_home_then_the_limit_away_from_the_index_then_the_stop(void **state)
{
    (void)state;
    const struct svl_rig rig = shipped("ballscrew");
    const double edge_turns[] = {3, 4, 20};
    struct stand stand = powered(rig);
    svl_plant_set_load(&stand.plant, 0, -0.2f);
    size_t edges = 0;
    for (long left = ticks_in(1.5); left > 0; left--) {
        const unsigned before = svl_plant_switches(&stand.plant, 0);
        tick(&stand);
        if (svl_plant_switches(&stand.plant, 0) != before) {
            assert_near((radians(truth(&stand).load_position) - rig.start_angle_rad) / TURN_RAD,
                        edges < SVL_COUNT_OF(edge_turns) ? edge_turns[edges] : NAN, 0.01);
            assert_near(stand.sample.axis[0].encoder_counts / 131072.0, 0.5, 0.25);
            edges++;
        }
    }
    assert_int_equal(edges, SVL_COUNT_OF(edge_turns));
    assert_near(radians(truth(&stand).load_position) - rig.start_angle_rad, 22 * TURN_RAD, 1e-3);
    assert_int_equal(svl_plant_switches(&stand.plant, 0), 1u << SVL_SWITCH_POSITIVE_LIMIT);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ballscrew_has_its_antiresonance_at_250_hz_and_its_resonance_at_612),
        cmocka_unit_test(the_belt_rings_at_40_hz),
        cmocka_unit_test(the_tip_of_the_arm_rings_at_8_hz_once_the_shaft_stands),
        cmocka_unit_test(the_vertical_load_falls_only_once_the_brake_is_released),
        cmocka_unit_test(every_rig_stands_exactly_still_until_it_is_driven),
        cmocka_unit_test(the_bare_motor_coasts_to_rest_from_600_rpm_within_a_second),
        cmocka_unit_test(the_ballscrew_meets_home_then_the_limit_away_from_the_index_then_the_stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
