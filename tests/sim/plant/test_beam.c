/* Two axes that a beam joins, against closed forms. */
#include "host/files/rig_file.h"
#include "tests/sim/plant/stand.h"

#define SIDE_KG_M2 4e-4
#define STIFFNESS_NM_PER_RAD 20.0

static struct stand gantry(struct svl_rig rig)
{
    struct stand stand = powered(rig);
    svl_plant_init(&stand.plant, &rig, 3, 1);
    return stand;
}

static struct svl_rig beam_rig(double damping_ratio)
{
    struct svl_rig rig = ideal_rig();
    rig.load.inertia_kg_m2 = (float)SIDE_KG_M2 - rig.motor.inertia_kg_m2;
    rig.beam.stiffness_nm_per_rad = STIFFNESS_NM_PER_RAD;
    rig.beam.damping_nm_s_per_rad =
        (float)(2 * damping_ratio * sqrt(STIFFNESS_NM_PER_RAD * SIDE_KG_M2 / 2));
    return rig;
}

static double skew_rad(const struct stand *stand)
{
    const int64_t skew = svl_plant_truth(&stand->plant, 0).load_position -
                         svl_plant_truth(&stand->plant, 1).load_position;
    return (double)skew / SVL_PLANT_UNITS_PER_RAD;
}

static void a_push_on_one_side_skews_the_beam_as_a_cosine_around_half_its_torque(void **state)
{
    (void)state;
    struct stand stand = gantry(beam_rig(0));
    svl_plant_set_load(&stand.plant, 0, -0.1f);
    const double mean_rad = 0.05 / STIFFNESS_NM_PER_RAD;
    const double racking_rad_s = sqrt(2 * STIFFNESS_NM_PER_RAD / SIDE_KG_M2);
    for (int ms = 1; ms <= 100; ms++) {
        run(&stand, 0.001);
        const double expected_rad = mean_rad * (1 - cos(racking_rad_s * 0.001 * ms));
        assert_true(fabs(skew_rad(&stand) - expected_rad) < 0.01 * mean_rad);
    }
}

static void both_sides_then_accelerate_as_one_and_a_third_axis_stands(void **state)
{
    (void)state;
    struct stand stand = gantry(beam_rig(0.5));
    svl_plant_set_load(&stand.plant, 0, -0.1f);
    run(&stand, 0.2);
    assert_within_percent(skew_rad(&stand), 0.05 / STIFFNESS_NM_PER_RAD, 0.1);
    assert_within_percent(svl_plant_truth(&stand.plant, 1).shaft_speed_rad_s,
                          0.1 * 0.2 / (2 * SIDE_KG_M2), 0.1);
    assert_true(svl_plant_truth(&stand.plant, 2).shaft_speed_rad_s == 0);
}

static void the_shipped_gantry_racks_at_15_hz(void **state)
{
    (void)state;
    struct svl_rig rig;
    struct svl_error error;
    assert_true(svl_rig_load(&rig, "generic", "gantry", &error));
    const double side_kg_m2 = 4 * rig.motor.inertia_kg_m2;
    assert_within_percent(sqrt(2 * rig.beam.stiffness_nm_per_rad / side_kg_m2) / TURN_RAD, 15,
                          0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_push_on_one_side_skews_the_beam_as_a_cosine_around_half_its_torque),
        cmocka_unit_test(both_sides_then_accelerate_as_one_and_a_third_axis_stands),
        cmocka_unit_test(the_shipped_gantry_racks_at_15_hz),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
