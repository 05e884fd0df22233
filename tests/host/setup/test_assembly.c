#include "host/setup/assembly.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "host/setup/keys.h"
#include "host/setup/machine_file.h"

/* The AIMotor's manual: the station is H0C_00, from 1 to 247, and 1 from the factory. */
#define STATION "H0C_00"

struct bench {
    struct svl_plan plan;
    struct svl_assembly assembly;
    struct svl_error error;
};

static bool create(struct bench *self, const char *drives)
{
    const struct svl_yaml *list =
        svl_yaml_parse(&self->plan.arena, "m.yaml", drives, strlen(drives), &self->error);
    assert_true(list != NULL && svl_machine_file_drives(&self->plan, list, &self->error));
    const bool created = svl_assembly_create(&self->assembly, &self->plan, &self->error);
    svl_plan_free(&self->plan);
    return created;
}

static void start(struct bench *self, const char *drives)
{
    assert_true(create(self, drives));
    assert_true(svl_assembly_power_up(&self->assembly));
}

static struct svl_entry entry_of(struct bench *self, const char *key)
{
    return svl_key_lookup(svl_assembly_model(&self->assembly, 0), key);
}

static int64_t value_of(struct bench *self, size_t drive, const char *key)
{
    return svl_node_read(&self->assembly.machine.nodes[drive], entry_of(self, key));
}

static void assert_stations_and_free(struct bench *self, int first, int second, int third)
{
    assert_int_equal(value_of(self, 0, STATION), first);
    assert_int_equal(value_of(self, 1, STATION), second);
    assert_int_equal(value_of(self, 2, STATION), third);
    svl_assembly_free(&self->assembly);
}

static void assert_refused(const char *drives, const char *message)
{
    struct bench bench = {0};
    assert_false(create(&bench, drives));
    assert_non_null(strstr(bench.error.message, message));
    svl_assembly_free(&bench.assembly);
}

static void stations_count_up_from_the_factory_setting(void **state)
{
    (void)state;
    struct bench bench = {0};
    start(&bench, "[{model: aimotor, count: 2}, {model: AIMotor}]");
    assert_stations_and_free(&bench, 1, 2, 3);
}

static void stations_count_on_from_one_that_is_set(void **state)
{
    (void)state;
    struct bench bench = {0};
    start(&bench, "[{model: aimotor, count: 2, set: {H0C_00: 10}}, {model: aimotor}]");
    assert_stations_and_free(&bench, 10, 11, 12);
}

static void a_station_that_is_set_for_all_counts_up_and_wins(void **state)
{
    (void)state;
    struct bench bench = {0};
    svl_plan_add_pair(&bench.plan, &bench.plan.set, STATION, "5", (struct svl_place){0});
    start(&bench, "[{model: aimotor, set: {H0C_00: 99}}, {model: aimotor, count: 2}]");
    assert_stations_and_free(&bench, 5, 6, 7);
}

static void counting_passes_over_the_stations_of_other_drives(void **state)
{
    (void)state;
    struct bench bench = {0};
    start(&bench, "[{model: aimotor}, {model: aimotor, set: {H0C_00: 1}}, {model: aimotor}]");
    assert_stations_and_free(&bench, 2, 1, 3);
}

static void a_stored_station_is_not_counted_over(void **state)
{
    (void)state;
    struct bench bench = {0};
    assert_true(create(&bench, "[{model: aimotor, count: 3}]"));
    struct svl_node *second = &bench.assembly.machine.nodes[1];
    svl_node_open(second);
    svl_node_preset(second, entry_of(&bench, STATION), 40);
    assert_true(svl_node_power_on(second));
    assert_true(svl_assembly_power_up(&bench.assembly));
    assert_stations_and_free(&bench, 1, 40, 3);
}

static void set_values_and_stations_outlast_a_power_cycle(void **state)
{
    (void)state;
    struct bench bench = {0};
    start(&bench, "[{model: aimotor}, {model: aimotor, set: {H06_03: -123}}, {model: aimotor}]");
    svl_node_power_cycle(&bench.assembly.machine.nodes[1]);
    assert_int_equal(value_of(&bench, 1, "H06_03"), -123);
    assert_stations_and_free(&bench, 1, 2, 3);
}

static void a_drive_is_found_by_its_number_and_else_by_its_alias(void **state)
{
    (void)state;
    struct bench bench = {0};
    assert_true(create(&bench, "[{model: aimotor, alias: 1}, {model: aimotor, alias: lift}]"));
    size_t drive = 0;
    assert_true(svl_assembly_find_drive(&bench.assembly, "LIFT", &drive, &bench.error));
    assert_int_equal(drive, 1);
    assert_true(svl_assembly_find_drive(&bench.assembly, "1", &drive, &bench.error));
    assert_int_equal(drive, 1);
    assert_string_equal(svl_assembly_name(&bench.assembly, 0), "0");
    assert_false(svl_assembly_find_drive(&bench.assembly, "2", &drive, &bench.error));
    assert_false(svl_assembly_find_drive(&bench.assembly, "", &drive, &bench.error));
    assert_false(svl_assembly_find_drive(&bench.assembly, "lfit", &drive, &bench.error));
    assert_string_equal(bench.error.message, "unknown drive \"lfit\"; did you mean \"lift\"?");
    svl_assembly_free(&bench.assembly);
}

static void a_bad_plan_names_its_place_and_its_cause(void **state)
{
    (void)state;
    assert_refused("- model: aimoter", "m.yaml:1: unknown model \"aimoter\"; did you mean");
    assert_refused("- model: aimotor\n  rig: blet", "m.yaml:2: unknown rig \"blet\"");
    assert_refused("- model: aimotor\n  set: {H06_03: 18001}", "out of range; use -18000 to 18000");
    assert_refused("- {model: aimotor, count: 3, set: {H0C_00: 246}}",
                   "station numbers run out at drive 2");
    assert_refused("- {model: aimotor, count: 2, alias: x}", "one alias cannot name 2 drives");
    assert_refused("- {model: aimotor, alias: x}\n- {model: aimotor, alias: X}",
                   "m.yaml:2: drive 0 has the alias");
    assert_refused("- {count: 4096}\n- {count: 1}", "m.yaml:2: more than 4096 drives");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stations_count_up_from_the_factory_setting),
        cmocka_unit_test(stations_count_on_from_one_that_is_set),
        cmocka_unit_test(a_station_that_is_set_for_all_counts_up_and_wins),
        cmocka_unit_test(counting_passes_over_the_stations_of_other_drives),
        cmocka_unit_test(a_stored_station_is_not_counted_over),
        cmocka_unit_test(set_values_and_stations_outlast_a_power_cycle),
        cmocka_unit_test(a_drive_is_found_by_its_number_and_else_by_its_alias),
        cmocka_unit_test(a_bad_plan_names_its_place_and_its_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
