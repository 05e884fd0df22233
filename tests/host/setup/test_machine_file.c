#include "host/setup/machine_file.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cmocka.h>

static bool load(struct svl_plan *plan, const char *text, struct svl_error *error)
{
    const int descriptor = memfd_create("machine", MFD_CLOEXEC);
    assert_int_equal(write(descriptor, text, strlen(text)), strlen(text));
    char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", descriptor);
    const bool ok =
        svl_machine_file_load(plan, path, (const char *const[]){"modbus-rtu", "http", NULL}, error);
    close(descriptor);
    return ok;
}

static void assert_refused(const char *text, const char *cause)
{
    struct svl_plan plan = {0};
    struct svl_error error;
    assert_false(load(&plan, text, &error));
    assert_non_null(strstr(error.message, cause));
    svl_plan_free(&plan);
}

static void drives_keep_their_order_and_their_lines(void **state)
{
    (void)state;
    struct svl_plan plan = {0};
    struct svl_error error;
    assert_true(load(&plan,
                     "drives:\n"
                     "  - {model: a, rig: belt, count: 3}\n"
                     "  - alias: lift\n"
                     "    rig: rigs/lift.yaml\n"
                     "    set: {6040:00: 0x0F}\n",
                     &error));
    assert_int_equal(plan.drive_count, 2);
    assert_int_equal(plan.drives[0].count, 3);
    assert_string_equal(plan.drives[0].rig.text, "belt");
    const struct svl_plan_drive *lift = &plan.drives[1];
    assert_string_equal(lift->model.text, SVL_DEFAULT_MODEL);
    assert_string_equal(lift->alias.text, "lift");
    assert_string_equal(lift->rig.text, "/dev/fd/rigs/lift.yaml");
    assert_string_equal(lift->set.items[0].key, "6040:00");
    assert_string_equal(lift->set.items[0].value, "0x0F");
    assert_int_equal(lift->set.items[0].place.line, 5);
    svl_plan_free(&plan);
}

static void options_stand_at_the_top_or_under_links(void **state)
{
    (void)state;
    struct svl_plan plan = {0};
    struct svl_error error;
    assert_true(load(&plan, "drives: [{}]\nHTTP: 80\nlinks: {modbus_rtu: ./line}\n", &error));
    assert_int_equal(plan.options.count, 2);
    assert_string_equal(plan.options.items[0].key, "http");
    assert_string_equal(plan.options.items[1].key, "modbus-rtu");
    assert_string_equal(plan.options.items[1].value, "./line");
    svl_plan_free(&plan);
}

static void a_bad_file_names_the_line_and_the_cause(void **state)
{
    (void)state;
    assert_refused("drive: [{}]", ":1: unknown key \"drive\"; did you mean \"drives\"?");
    assert_refused("drives:\n- modle: a", ":2: unknown key \"modle\"; did you mean \"model\"?");
    assert_refused("drives: [{}]\nhttp: 1\nlinks: {http: 2}",
                   ":3: the key \"http\" is given twice");
    assert_refused("drives:\n- count: 0", ":2: count: 0 is out of range");
    assert_refused("drives: []", ":1: the list of drives is empty");
    assert_refused("", ":1: the key \"drives\" is missing");
}

static void an_assignment_splits_at_its_first_equals_sign(void **state)
{
    (void)state;
    struct svl_plan plan = {0};
    struct svl_error error;
    const struct svl_place place = {"--set", 0};
    assert_true(svl_plan_add_assignment(&plan, " H06_03 =600", place, &error));
    assert_string_equal(plan.set.items[0].key, "H06_03");
    assert_string_equal(plan.set.items[0].value, "600");
    assert_false(svl_plan_add_assignment(&plan, "H06_03", place, &error));
    assert_string_equal(error.message, "--set: expected KEY=VALUE, found \"H06_03\"");
    svl_plan_free(&plan);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(drives_keep_their_order_and_their_lines),
        cmocka_unit_test(options_stand_at_the_top_or_under_links),
        cmocka_unit_test(a_bad_file_names_the_line_and_the_cause),
        cmocka_unit_test(an_assignment_splits_at_its_first_equals_sign),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
