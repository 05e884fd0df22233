#include "firmware/dictionary/dictionary.h"

#include "firmware/dictionary/binding.h"
#include "tests/support/twin.h"

enum service {
    RESTORE_USER = 2,
    RESTORE_ALL = 3,
    RESTART = 4,
};

static void a_refused_value_is_named_once_and_changes_nothing(void **state)
{
    struct svl_node *node = *state;
    const struct {
        const char *key;
        int64_t raw;
        enum svl_refusal refusal;
    } cases[] = {
        {"link", 1, SVL_REFUSED_READ_ONLY},
        {"device", 0, SVL_REFUSED_READ_ONLY},
        {"torque", -101, SVL_REFUSED_TOO_LOW},
        {"torque", 101, SVL_REFUSED_TOO_HIGH},
        {"torque", 256, SVL_REFUSED_TOO_HIGH},
        {"window", -1, SVL_REFUSED_TOO_LOW},
        {"window", (int64_t)1 << 32, SVL_REFUSED_TOO_HIGH},
        {"mode", 2, SVL_REFUSED_NOT_A_CHOICE},
        {"gain", svl_float_to_bits(-60), SVL_REFUSED_TOO_LOW},
        {"gain", svl_float_to_bits(INFINITY), SVL_REFUSED_TOO_HIGH},
        {"gain", svl_float_to_bits(NAN), SVL_REFUSED_TOO_HIGH},
        {"current", 100, SVL_REFUSED_LOCKED},
        {"service", RESTORE_ALL, SVL_REFUSED_LOCKED},
    };
    for (size_t i = 0; i < SVL_COUNT_OF(cases); i++) {
        const int64_t before = get(node, 0, cases[i].key);
        assert_int_equal(try_set(node, 0, cases[i].key, cases[i].raw), cases[i].refusal);
        assert_int_equal(get(node, 0, cases[i].key), before);
        assert_int_equal(take_events(node, SVL_EVENT_REFUSED), 1);
    }
}

static void conditions_are_those_of_the_rows_own_axis(void **state)
{
    struct svl_node *node = *state;
    command_rpm(node, 1, 0);
    run_ms(node, 10);
    assert_int_equal(try_set(node, 1, "reverse", 1), SVL_REFUSED_WHILE_ENABLED);
    set(node, 1, "window", 5);
    command_rpm(node, 1, 500);
    run_ms(node, 20);
    assert_int_equal(try_set(node, 1, "window", 6), SVL_REFUSED_WHILE_MOVING);
    set(node, 0, "reverse", 1);
    set(node, 0, "window", 6);
}

static void an_action_on_the_whole_drive_needs_every_axis_to_allow_it(void **state)
{
    struct svl_node *node = *state;
    command_rpm(node, 1, 0);
    assert_int_equal(try_set(node, 0, "service", RESTORE_USER), SVL_REFUSED_WHILE_ENABLED);
    assert_int_equal(try_set(node, 0, "service", RESTART), SVL_REFUSED_WHILE_ENABLED);
}

static void a_write_that_does_nothing_says_so(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "reserved", 7);
    assert_int_equal(take_events(node, SVL_EVENT_WRITE_HAS_NO_USE), 1);
    assert_int_equal(get(node, 0, "reserved"), 7);
    set(node, 0, "service", 9);
    assert_int_equal(take_events(node, SVL_EVENT_VALUE_HAS_NO_USE), 1);
    set(node, 0, "input", 9); /* its list gives the other values a name */
    assert_int_equal(take_events(node, SVL_EVENT_VALUE_HAS_NO_USE), 0);
}

static void a_value_for_the_standstill_waits_for_its_own_axis(void **state)
{
    struct svl_node *node = *state;
    command_rpm(node, 0, 500);
    command_rpm(node, 1, 500);
    run_ms(node, 20);
    set(node, 0, "inertia", 50);
    set(node, 1, "inertia", 50);
    set(node, 0, "input", 1);
    assert_int_equal(get(node, 0, "inertia"), 50);
    command_rpm(node, 0, 0);
    assert_near(settings_of(node, 0)->gain.inertia_ratio, 0, 0);
    run_ms(node, 50);
    assert_near(settings_of(node, 0)->gain.inertia_ratio, 0.5, 1e-6);
    assert_near(settings_of(node, 1)->gain.inertia_ratio, 0, 0);
    assert_int_equal(node->wiring.switch_terminal[0][SVL_SWITCH_HOME], 0x1);
}

static void a_shared_value_for_the_standstill_waits_until_all_axes_stand_together(void **state)
{
    struct svl_node *node = *state;
    command_rpm(node, 1, 500);
    run_ms(node, 20);
    set(node, 0, "jog", 300);
    command_rpm(node, 0, 500);
    run_ms(node, 20);
    command_rpm(node, 1, 0);
    run_ms(node, 50);
    assert_within_percent(settings_of(node, 1)->speed.jog_rad_s, 100 * RPM, 1e-4);
    command_rpm(node, 0, 0);
    run_ms(node, 50);
    assert_within_percent(settings_of(node, 0)->speed.jog_rad_s, 300 * RPM, 1e-4);
    assert_within_percent(settings_of(node, 1)->speed.jog_rad_s, 300 * RPM, 1e-4);
}

static void a_value_for_the_restart_warns_until_it_is_put_back_or_in_force(void **state)
{
    struct svl_node *node = *state;
    for (int reverse = 1; reverse >= 0; reverse--) {
        set(node, 1, "reverse", reverse);
        run_ms(node, 2);
        assert_int_equal(get(node, 1, "alarm"), reverse ? 102 : 0);
    }
    set(node, 1, "reverse", 1);
    set(node, 0, "save", 1);
    assert_false(settings_of(node, 1)->operation.reverse);
    set(node, 0, "service", RESTART);
    assert_int_equal(get(node, 0, "service"), 0);
    assert_int_equal(get(node, 1, "alarm"), 0);
    command_rpm(node, 1, 300);
    run_ms(node, 100);
    assert_near(shaft_rpm(node, 1), -300, 5);
}

static void a_restore_reaches_the_makers_values_only_with_the_password(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "password", TWIN_PASSWORD);
    set(node, 1, "current", 100);
    set(node, 1, "ramp", 77);
    set(node, 0, "service", RESTORE_USER);
    assert_int_equal(get(node, 1, "ramp"), 20);
    assert_int_equal(get(node, 1, "current"), 100);
    set(node, 0, "service", RESTORE_ALL);
    assert_int_equal(get(node, 1, "current"), 280); /* the rig's 2.8 A */
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        twin_test(a_refused_value_is_named_once_and_changes_nothing),
        twin_test(conditions_are_those_of_the_rows_own_axis),
        twin_test(an_action_on_the_whole_drive_needs_every_axis_to_allow_it),
        twin_test(a_write_that_does_nothing_says_so),
        twin_test(a_value_for_the_standstill_waits_for_its_own_axis),
        twin_test(a_shared_value_for_the_standstill_waits_until_all_axes_stand_together),
        twin_test(a_value_for_the_restart_warns_until_it_is_put_back_or_in_force),
        twin_test(a_restore_reaches_the_makers_values_only_with_the_password),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
