#include "firmware/dictionary/binding.h"

#include "tests/support/twin.h"

static void a_measurement_rounds_and_saturates_at_its_type(void **state)
{
    (void)state;
    const struct {
        enum svl_type type;
        float value;
        int64_t raw;
    } cases[] = {
        {SVL_TYPE_U8, 2.6f, 3},
        {SVL_TYPE_U8, -1, 0},
        {SVL_TYPE_U8, 300, UINT8_MAX},
        {SVL_TYPE_I8, -300, INT8_MIN},
        {SVL_TYPE_I16, -2.6f, -3},
        {SVL_TYPE_I16, 4e4f, INT16_MAX},
        {SVL_TYPE_U16, 7e4f, UINT16_MAX},
        {SVL_TYPE_I32, 3e9f, INT32_MAX},
        {SVL_TYPE_I32, -3e9f, INT32_MIN},
        {SVL_TYPE_U32, 3e9f, 3000000000},
        {SVL_TYPE_U32, INFINITY, UINT32_MAX},
        {SVL_TYPE_F32, 1.5f, 0x3FC00000},
    };
    const struct svl_binding binding = {.scale = 1, .kind = SVL_KIND_FLOAT};
    for (size_t i = 0; i < SVL_COUNT_OF(cases); i++) {
        const uint32_t bits = svl_binding_load(&binding, cases[i].type, &cases[i].value);
        assert_int_equal(svl_type_widen(cases[i].type, bits), cases[i].raw);
    }
}

static uint32_t shown(const char *key, struct svl_signals signals)
{
    const struct svl_parameter *row = entry_of(key, 0).row;
    return svl_binding_load(row->bindings, row->type, &signals);
}

static void a_long_position_comes_as_two_words(void **state)
{
    (void)state;
    const struct svl_signals signals = {.position_counts = -0x123456789};
    assert_int_equal(shown("position", signals), 0xDCBA9877);
    assert_int_equal(shown("position_high", signals), 0xFFFFFFFE);
}

static void the_uptime_is_still_right_after_a_month(void **state)
{
    (void)state;
    const uint32_t month_s = 30 * 24 * 3600;
    assert_int_equal(shown("uptime", (struct svl_signals){.uptime_ms = 1000 * month_s}), month_s);
}

static void raw_values_become_settings_in_si_units(void **state)
{
    struct svl_node *node = *state;
    const struct svl_axis_settings *draft = &node->drive.dictionary.axis[1];
    set(node, 1, "speed", -6000);
    set(node, 1, "torque", -25);
    set(node, 1, "gain", svl_float_to_bits(12.5f));
    set(node, 1, "mode", -1);
    set(node, 1, "ramp", 250);
    set(node, 1, "window", 16777217); /* no float holds it */
    assert_within_percent(draft->speed.command_rad_s, -600 * RPM, 1e-4);
    assert_within_percent(draft->torque.command_pu, -0.25, 1e-4);
    assert_within_percent(draft->gain.speed_rad_s, 12.5 * TURN_RAD, 1e-4);
    assert_int_equal(draft->operation.mode, SVL_MODE_TORQUE);
    assert_within_percent(draft->speed.ramp_up_s_per_krpm, 0.25, 1e-4);
    assert_within_percent(draft->speed.ramp_down_s_per_krpm, 0.25, 1e-4);
    assert_int_equal(draft->position.window_counts, 16777217);
    assert_within_percent(draft->protection.stall_s, 0.05, 1e-4); /* a constant */
}

static void bit_fields_are_taken_apart_and_put_together(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "control", 0xFA0 | TWIN_EMERGENCY_STOP);
    assert_true(settings_of(node, 0)->operation.emergency_stop);
    assert_false(settings_of(node, 0)->operation.enable);
    assert_int_equal(settings_of(node, 0)->terminals.virtual_levels, 0xA);

    set(node, 1, "control", TWIN_ENABLE);
    svl_node_set_input(node, 2, true);
    run_ms(node, 10);
    assert_int_equal(get(node, 0, "status"), 0x401);
    assert_int_equal(get(node, 1, "status"), 0x402);
}

static void text_keeps_its_quotes_and_its_utf_8(void **state)
{
    (void)state;
    assert_string_equal(entry_of("device", 0).row->note, "Twin \"\xC2\xB5\"");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_measurement_rounds_and_saturates_at_its_type),
        cmocka_unit_test(a_long_position_comes_as_two_words),
        cmocka_unit_test(the_uptime_is_still_right_after_a_month),
        twin_test(raw_values_become_settings_in_si_units),
        twin_test(bit_fields_are_taken_apart_and_put_together),
        cmocka_unit_test(text_keeps_its_quotes_and_its_utf_8),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
