#include "host/setup/keys.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

enum {
    SPEED,
    GAIN,
    STATION
};

static const struct svl_parameter rows[] = {
    [SPEED] = {.key = "H06_03",
               .name = "Speed",
               .unit = "rpm",
               .type = SVL_TYPE_I16,
               .access = SVL_ACCESS_RW,
               .minimum = (uint16_t)-3000,
               .maximum = 3000,
               .index = 0x2006,
               .sub = 0x0A,
               .flags = SVL_HAS_OBJECT | SVL_PER_AXIS},
    [GAIN] = {.key = "P01.00",
              .name = "Gain",
              .unit = "",
              .type = SVL_TYPE_F32,
              .index = 0x2010,
              .flags = SVL_HAS_OBJECT | SVL_PER_AXIS},
    [STATION] = {.key = "Pn093", .name = "Station", .unit = "", .type = SVL_TYPE_U8},
};

static const uint16_t by_object[] = {SPEED, GAIN};

static const struct svl_model model = {
    .name = "twin",
    .axis_count = 2,
    .index_stride = 0x800,
    .parameters = rows,
    .parameter_count = 3,
    .by_object = by_object,
    .object_count = 2,
};

static void assert_finds(const char *key, int row, unsigned axis)
{
    struct svl_error error;
    struct svl_entry entry;
    assert_true(svl_key_find(&model, key, &entry, &error));
    assert_ptr_equal(entry.row, &rows[row]);
    assert_int_equal(entry.axis, axis);
}

static void assert_unknown(const char *key, const char *cause)
{
    struct svl_error error;
    struct svl_entry entry;
    assert_false(svl_key_find(&model, key, &entry, &error));
    assert_non_null(strstr(error.message, cause));
}

static int64_t parsed(int row, const char *text)
{
    struct svl_error error;
    int64_t raw = 0;
    assert_true(svl_key_parse(&rows[row], text, &raw, &error));
    return raw;
}

static void assert_bad_value(int row, const char *text, const char *cause)
{
    struct svl_error error;
    int64_t raw = 0;
    assert_false(svl_key_parse(&rows[row], text, &raw, &error) &&
                 svl_key_check_stored(&rows[row], raw, &error));
    assert_non_null(strstr(error.message, cause));
}

static void a_key_is_the_vendors_spelling_in_any_case_and_with_any_separator(void **state)
{
    (void)state;
    assert_finds("H06_03", SPEED, 0);
    assert_finds("h06-03", SPEED, 0);
    assert_finds("p01_00", GAIN, 0);
    assert_finds("PN093", STATION, 0);
}

static void an_object_is_named_in_hex(void **state)
{
    (void)state;
    assert_finds("2006:0A", SPEED, 0);
    assert_finds("0x2006:0xa", SPEED, 0);
    assert_finds("2006h:0Ah", SPEED, 0);
    assert_finds("2010h", GAIN, 0);
    assert_unknown("12006:0A", "did you mean \"2006:0A\"?");
}

static void an_axis_comes_from_the_suffix_or_from_the_index(void **state)
{
    (void)state;
    assert_finds("H06_03@1", SPEED, 1);
    assert_finds("2006:0A@1", SPEED, 1);
    assert_finds("2806:0A", SPEED, 1);
    assert_unknown("2806:0A@0", "belongs to axis 1");
    assert_unknown("H06_03@2", "twin has no axis 2");
    assert_unknown("H06_03@", "number of an axis");
    assert_unknown("Pn093@1", "whole drive");
}

static void an_unknown_key_names_the_nearest(void **state)
{
    (void)state;
    assert_unknown("H6_03", "unknown parameter \"H6_03\"; did you mean \"H06_03\"?");
}

static void a_signed_value_may_be_its_bits_only_in_hex(void **state)
{
    (void)state;
    assert_int_equal(parsed(SPEED, "0xFFFF"), -1);
    assert_bad_value(SPEED, "65535", "does not fit its type, i16; use -3000 to 3000");
    assert_bad_value(SPEED, "0x10000", "does not fit");
}

static void a_bad_value_names_its_cause(void **state)
{
    (void)state;
    assert_bad_value(SPEED, "1.5", "not a whole number; values are raw, in units of rpm");
    assert_bad_value(SPEED, "3001", "out of range; use -3000 to 3000");
    assert_bad_value(GAIN, "1e39", "does not fit");
    assert_bad_value(STATION, "0", "read-only");
}

static void a_float_travels_as_its_ieee_754_bits(void **state)
{
    (void)state;
    assert_int_equal(parsed(GAIN, "0.1"), 0x3DCCCCCD);
    assert_string_equal(svl_key_format(&rows[GAIN], 0x3DCCCCCD).text, "0.1");
    assert_string_equal(svl_key_format(&rows[GAIN], 0x3F800001).text, "1.0000001");
    assert_true(svl_key_number(&rows[GAIN], 0xC0200000) == -2.5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_key_is_the_vendors_spelling_in_any_case_and_with_any_separator),
        cmocka_unit_test(an_object_is_named_in_hex),
        cmocka_unit_test(an_axis_comes_from_the_suffix_or_from_the_index),
        cmocka_unit_test(an_unknown_key_names_the_nearest),
        cmocka_unit_test(a_signed_value_may_be_its_bits_only_in_hex),
        cmocka_unit_test(a_bad_value_names_its_cause),
        cmocka_unit_test(a_float_travels_as_its_ieee_754_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
