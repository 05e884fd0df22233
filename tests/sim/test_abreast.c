/* Plants that are stepped side by side get the very bits that they get one by one. */
#include <string.h>

#include "firmware/base/timebase.h"
#include "host/setup/assembly.h"
#include "host/setup/keys.h"
#include "sim/abreast.h"
#include "sim/plant/lanes.h"
#include "tests/support/check.h"

enum {
    DRIVES = 10, /* a full group, and part of one */
    STRETCHES = 300,
};

/* The fastest reach the limit switch of the ballscrew. */
static void assemble(struct svl_assembly *assembly, const char *rig, const char *odd_rig)
{
    const struct svl_place place = {"test", 0};
    struct svl_plan plan = {0};
    for (int i = 0; i < DRIVES; i++) {
        struct svl_plan_drive *drive = svl_plan_add_drive(&plan, "aimotor", place);
        drive->rig = (struct svl_plan_text){i == 3 ? odd_rig : rig, place};
        svl_plan_add_pair(&plan, &drive->set, "H06_03",
                          svl_arena_format(&plan.arena, "%d", 3000 - 600 * i), place);
    }
    svl_plan_add_pair(&plan, &plan.set, "H02_00", "0", place);
    svl_plan_add_pair(&plan, &plan.set, "H03_03", "1", place);
    struct svl_error error;
    assert_true(svl_assembly_create(assembly, &plan, &error));
    assert_true(svl_assembly_power_up(assembly));
    svl_plan_free(&plan);
}

static void meddle(struct svl_node *nodes, int stretch)
{
    const bool on = stretch % 2 == 0;
    if (stretch >= STRETCHES / 2 && stretch < STRETCHES / 2 + 2 * SVL_PLANT_FAULT_COUNT) {
        const int fault = (stretch - STRETCHES / 2) / 2;
        svl_plant_set_fault(&nodes[4 + fault % 5].plant, (enum svl_plant_fault)fault, 0, on);
    }
    if (stretch % 50 == 49) {
        svl_plant_set_load(&nodes[1].plant, 0, 1e-3f * (float)stretch);
        svl_node_set_input(&nodes[2], 3, stretch % 100 == 49);
    }
}

static void assert_alike(const struct svl_node *one, const struct svl_node *other)
{
    assert_int_equal(one->time_ns, other->time_ns);
    assert_memory_equal(&one->plant.link, &other->plant.link, sizeof one->plant.link);
    assert_memory_equal(one->plant.axis, other->plant.axis, sizeof one->plant.axis[0]);
    assert_int_equal(one->plant.thermal_ticks, other->plant.thermal_ticks);
    assert_memory_equal(&one->sample, &other->sample, sizeof one->sample);
    assert_memory_equal(one->edges.counts, other->edges.counts, sizeof one->edges.counts);
}

static bool would_take_a_lane(const struct svl_node *node)
{
    struct svl_lanes lanes = {0};
    return svl_lanes_join(&lanes, 0, &node->plant, &node->actuation, &node->sample);
}

static void compare_on(const char *rig, const char *odd_rig)
{
    struct svl_assembly singly;
    struct svl_assembly abreast;
    assemble(&singly, rig, odd_rig);
    assemble(&abreast, rig, odd_rig);
    int64_t time_ns = 0;
    int stretches_in_lane = 0;
    for (int stretch = 0; stretch < STRETCHES; stretch++) {
        meddle(singly.machine.nodes, stretch);
        meddle(abreast.machine.nodes, stretch);
        time_ns += (int64_t)(1 + stretch * 37 % 150) * SVL_TICK_NS;
        svl_nodes_run_abreast(abreast.machine.nodes, DRIVES, time_ns);
        for (int i = 0; i < DRIVES; i++) {
            svl_node_run_until(&singly.machine.nodes[i], time_ns);
            assert_alike(&singly.machine.nodes[i], &abreast.machine.nodes[i]);
        }
        stretches_in_lane += would_take_a_lane(&abreast.machine.nodes[1]);
    }
    assert_true(stretches_in_lane > STRETCHES / 4);
    svl_assembly_free(&singly);
    svl_assembly_free(&abreast);
}

static void bare_motors_agree(void **state)
{
    (void)state;
    compare_on(NULL, "arm");
}

static void screws_agree_past_their_switches(void **state)
{
    (void)state;
    compare_on("ballscrew", "belt");
}

static void arms_agree(void **state)
{
    (void)state;
    compare_on("arm", "ballscrew");
}

static void hanging_loads_agree_through_their_brakes(void **state)
{
    (void)state;
    compare_on("vertical", NULL);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bare_motors_agree),
        cmocka_unit_test(screws_agree_past_their_switches),
        cmocka_unit_test(arms_agree),
        cmocka_unit_test(hanging_loads_agree_through_their_brakes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
