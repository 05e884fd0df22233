#include "host/base/nearest.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static const char *const names[] = {"write", "wait", "shaft.speed_rpm", "load.speed", NULL};

static void assert_suggests(const char *wanted, const char *expected)
{
    struct svl_nearest nearest = {.wanted = wanted};
    svl_nearest_offer_all(&nearest, names);
    assert_string_equal(nearest.best, expected);
}

static void letter_case_and_the_kind_of_separator_do_not_count(void **state)
{
    (void)state;
    assert_true(svl_names_match("H06_03", "h06.03"));
    assert_true(svl_names_match("power-cycle", "Power_Cycle"));
    assert_false(svl_names_match("H06_03", "H06_030"));
    assert_false(svl_names_match("H06_03", "H0603"));
}

static void a_slip_of_one_letter_or_a_swap_finds_its_name(void **state)
{
    (void)state;
    assert_suggests("wiat", "wait");
    assert_suggests("WRTE", "write");
    assert_suggests("waitt", "wait");
}

static void a_name_without_its_unit_finds_the_one_with_it(void **state)
{
    (void)state;
    assert_suggests("shaft.speed", "shaft.speed_rpm");
}

static void a_failed_choice_names_the_word_and_the_nearest(void **state)
{
    (void)state;
    struct svl_error error;
    int index = -1;
    assert_false(svl_name_choose("wiat", names, "step", &index, &error));
    assert_string_equal(error.message, "unknown step \"wiat\"; did you mean \"wait\"?");
    assert_true(svl_name_choose("WAIT", names, "step", &index, &error));
    assert_int_equal(index, 1);
}

static void a_very_long_name_leaves_room_for_the_suggestion(void **state)
{
    (void)state;
    char wanted[5000] = "";
    memset(wanted, 'w', sizeof wanted - 1);
    struct svl_error error;
    int index = 0;
    assert_false(svl_name_choose(wanted, names, "step", &index, &error));
    assert_non_null(strstr(error.message, "did you mean"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(letter_case_and_the_kind_of_separator_do_not_count),
        cmocka_unit_test(a_slip_of_one_letter_or_a_swap_finds_its_name),
        cmocka_unit_test(a_name_without_its_unit_finds_the_one_with_it),
        cmocka_unit_test(a_failed_choice_names_the_word_and_the_nearest),
        cmocka_unit_test(a_very_long_name_leaves_room_for_the_suggestion),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
