/* The whole firmware with two axes, on one DC link. */
#include "firmware/base/crc.h"
#include "tests/support/twin.h"

enum {
    ENCODER_SILENT = 3, /* in the test model's table */
    STALL = 5,
};

static void run_both(struct svl_node *node, int first_rpm, int second_rpm)
{
    command_rpm(node, 0, first_rpm);
    command_rpm(node, 1, second_rpm);
    run_ms(node, 200);
}

static void both_axes_run_at_their_own_speeds(void **state)
{
    struct svl_node *node = *state;
    run_both(node, 600, -1500);
    assert_near(shaft_rpm(node, 0), 600, 3);
    assert_near(shaft_rpm(node, 1), -1500, 3);
    assert_near((double)get(node, 0, "actual"), 600, 3);
    assert_near((double)get(node, 1, "actual"), -1500, 3);
}

static void braking_one_axis_charges_the_link_that_the_other_runs_from(void **state)
{
    struct svl_node *node = *state;
    const struct svl_rig *rig = &node->plant.rig;
    run_both(node, 4000, 1000);
    set(node, 0, "ramp", 10);
    const double before_v = svl_plant_truth(&node->plant, 1).link_v;
    command_rpm(node, 0, 0);
    double highest_v = 0;
    for (int ms = 0; ms < 60; ms++) {
        run_ms(node, 1);
        struct svl_signals signals;
        svl_drive_observe(&node->drive, 1, &signals);
        highest_v = fmax(highest_v, signals.link_v);
        assert_near(shaft_rpm(node, 1), 1000, 5);
    }
    /* The capacitor takes the rotor's energy, less the losses in windings and bearings. */
    const double kinetic_j = 0.5 * rig->motor.inertia_kg_m2 * pow(4000 * RPM, 2);
    const double stored_j =
        0.5 * rig->stage.capacitance_f * (highest_v * highest_v - before_v * before_v);
    assert_near(stored_j / kinetic_j, 0.8, 0.2);
}

static void a_fault_on_one_axis_leaves_the_other_running(void **state)
{
    struct svl_node *node = *state;
    const struct {
        enum svl_plant_fault fault;
        int alarm;
    } cases[] = {{SVL_FAULT_JAM, STALL}, {SVL_FAULT_ENCODER_CABLE, ENCODER_SILENT}};
    for (unsigned axis = 0; axis < 2; axis++) {
        svl_node_power_cycle(node);
        run_both(node, 600, 600);
        svl_plant_set_fault(&node->plant, cases[axis].fault, axis, true);
        run_ms(node, 200);
        assert_int_equal(get(node, axis, "alarm"), cases[axis].alarm);
        assert_false(node->actuation.axis[axis].gates_on);
        assert_int_equal(get(node, 1 - axis, "alarm"), 0);
        assert_near(shaft_rpm(node, 1 - axis), 600, 3);
        svl_plant_set_fault(&node->plant, cases[axis].fault, axis, false);
    }
}

static void an_axis_row_resets_its_own_axis_and_a_shared_row_resets_both(void **state)
{
    struct svl_node *node = *state;
    for (int round = 0; round < 2; round++) {
        for (int on = 1; on >= 0; on--) {
            svl_plant_set_fault(&node->plant, SVL_FAULT_ENCODER_CABLE, 0, on);
            svl_plant_set_fault(&node->plant, SVL_FAULT_ENCODER_CABLE, 1, on);
            run_ms(node, 3);
        }
        set(node, round == 0 ? 1 : 0, round == 0 ? "service" : "reset_all", 1);
        run_ms(node, 3);
        assert_int_equal(get(node, 0, "alarm"), round == 0 ? ENCODER_SILENT : 0);
        assert_int_equal(get(node, 1, "alarm"), 0);
        assert_int_equal(get(node, 1, "service") | get(node, 0, "reset_all"), 0);
    }
}

/* A checksum of the duties and positions of a run that is taken in stretches of this length. */
static uint32_t fingerprint(uint32_t seed, uint32_t stretch_ticks, int litter)
{
    enum {
        LOOK_TICKS = 210
    };
    struct twin twin;
    memset(&twin, litter, sizeof twin);
    struct svl_node *node = start_twin_on(&twin, twin_rig(), seed);
    command_rpm(node, 0, 600);
    command_rpm(node, 1, -1500);
    uint32_t crc = 0;
    for (unsigned look = 0; look < 20; look++) {
        for (uint32_t ticks = 0; ticks < LOOK_TICKS; ticks += stretch_ticks) {
            svl_node_run(node, stretch_ticks);
        }
        const int64_t position = svl_plant_truth(&node->plant, look % 2).shaft_position;
        crc = svl_crc32(crc, (const uint8_t *)&position, sizeof position);
        crc =
            svl_crc32(crc, (const uint8_t *)node->actuation.axis[look % 2].duty, 3 * sizeof(float));
    }
    return crc;
}

static void the_same_inputs_give_the_same_bits_and_another_seed_does_not(void **state)
{
    (void)state;
    const uint32_t first = fingerprint(1, 1, 0x00);
    assert_int_equal(fingerprint(1, 7, 0xFF), first);
    assert_int_equal(fingerprint(1, 210, 0x5A), first);
    assert_int_not_equal(fingerprint(2, 1, 0x00), first);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        twin_test(both_axes_run_at_their_own_speeds),
        twin_test(braking_one_axis_charges_the_link_that_the_other_runs_from),
        twin_test(a_fault_on_one_axis_leaves_the_other_running),
        twin_test(an_axis_row_resets_its_own_axis_and_a_shared_row_resets_both),
        cmocka_unit_test(the_same_inputs_give_the_same_bits_and_another_seed_does_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
