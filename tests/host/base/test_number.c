#include "host/base/number.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

static void assert_reads(const char *text, double expected)
{
    struct svl_error error;
    double value = 0;
    assert_true(svl_parse_number(text, &value, &error));
    assert_true(value == expected);
}

static void assert_refused(const char *text, const char *cause)
{
    struct svl_error error;
    int64_t value = 0;
    assert_false(svl_parse_integer(text, &value, &error));
    assert_non_null(strstr(error.message, cause));
}

static void decimal_spellings_are_read(void **state)
{
    (void)state;
    assert_reads("600", 600);
    assert_reads(" +600 ", 600);
    assert_reads("-1.5", -1.5);
    assert_reads(".25", 0.25);
    assert_reads("1.00E+05", 100000);
}

static void hex_has_a_prefix_or_a_suffix(void **state)
{
    (void)state;
    assert_reads("0x6040", 24640);
    assert_reads("6040h", 24640);
    assert_reads("0E1DH", 3613);
    assert_reads("1e3h", 483);
    assert_reads("-0X10", -16);
}

static void a_leading_zero_is_not_octal(void **state)
{
    (void)state;
    assert_reads("010", 10);
    assert_reads("089", 89);
}

static void separators_that_have_two_readings_are_refused(void **state)
{
    (void)state;
    assert_refused("1,5", "ambiguous");
    assert_refused("1,500", "decimal point");
    assert_refused("1 500", "ambiguous");
    assert_refused("1.500,25", "ambiguous");
}

static void what_only_the_c_library_calls_a_number_is_refused(void **state)
{
    (void)state;
    const char *const texts[] = {"", "nan", "inf", "-", ".", "--1", "0x", "0x1p3", "0x1.8", "h"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        assert_refused(texts[i], "not a number");
    }
    assert_refused("600 rpm", "no unit");
}

static void an_integer_is_whole_and_exact(void **state)
{
    (void)state;
    assert_refused("1.5", "not a whole number");
    assert_refused("9007199254740993", "too large");
    assert_refused("0x1FFFFFFFFFFFFFFFF", "too large");
    assert_refused("1e999", "too large");
}

static void booleans_have_four_spellings_in_any_case(void **state)
{
    (void)state;
    struct svl_error error;
    bool value = false;
    assert_true(svl_parse_boolean("ON", &value, &error) && value);
    assert_true(svl_parse_boolean("No", &value, &error) && !value);
    assert_true(svl_parse_boolean("1", &value, &error) && value);
    assert_true(svl_parse_boolean("FALSE", &value, &error) && !value);
    assert_false(svl_parse_boolean("2", &value, &error));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decimal_spellings_are_read),
        cmocka_unit_test(hex_has_a_prefix_or_a_suffix),
        cmocka_unit_test(a_leading_zero_is_not_octal),
        cmocka_unit_test(separators_that_have_two_readings_are_refused),
        cmocka_unit_test(what_only_the_c_library_calls_a_number_is_refused),
        cmocka_unit_test(an_integer_is_whole_and_exact),
        cmocka_unit_test(booleans_have_four_spellings_in_any_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
