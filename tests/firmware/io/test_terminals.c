#include "firmware/io/terminals.h"

#include "firmware/base/maths.h"
#include "tests/support/check.h"

static void a_level_counts_once_it_has_lasted_its_own_filter_time(void **state)
{
    (void)state;
    const struct svl_input_settings settings = {.filter_s = {0, 0.003f}};
    const char *given = "0110111100100000";
    const char *slow = "0000001111111000";
    struct svl_debouncer debouncer = {0};
    for (size_t ms = 0; given[ms] != 0; ms++) {
        svl_debouncer_step(&debouncer, &settings, given[ms] == '1' ? 0x3 : 0);
        assert_int_equal(debouncer.levels, (given[ms] - '0') | (slow[ms] - '0') << 1);
    }
}

static void inputs_give_their_functions_by_level_and_polarity(void **state)
{
    (void)state;
    const uint32_t enable = SVL_BIT(SVL_INPUT_ENABLE);
    const uint32_t limit = SVL_BIT(SVL_INPUT_POSITIVE_LIMIT);
    const struct svl_terminal_settings settings = {
        .input = {{SVL_INPUT_ENABLE, false},
                  {SVL_INPUT_POSITIVE_LIMIT, true},
                  {SVL_INPUT_NONE, true}},
    };
    const uint32_t by_levels[] = {limit, enable | limit, 0, enable};
    for (uint32_t levels = 0; levels < 4; levels++) {
        const struct svl_input_functions functions = svl_decode_inputs(&settings, levels, 0, 0);
        assert_int_equal(functions.active, by_levels[levels]);
        assert_int_equal(functions.assigned, enable | limit);
        assert_int_equal(functions.assigned_twice, 0);
    }
    assert_int_equal(svl_decode_inputs(&settings, 0x3, 0x3, 0).active,
                     limit); /* pins in other use */
}

static void a_virtual_input_counts_like_a_real_one(void **state)
{
    (void)state;
    const struct svl_terminal_settings settings = {
        .input = {{SVL_INPUT_ENABLE, false}},
        .virtual_input = {[2] = {SVL_INPUT_ENABLE, false}},
        .virtual_levels = 0x4,
        .virtual_inputs_on = true,
    };
    assert_int_equal(svl_decode_inputs(&settings, 0, 0, 0).active, SVL_BIT(SVL_INPUT_ENABLE));
    assert_int_equal(svl_decode_inputs(&settings, 0, 0, 0).assigned_twice,
                     SVL_BIT(SVL_INPUT_ENABLE));
}

static void outputs_show_their_functions_by_polarity(void **state)
{
    (void)state;
    const struct svl_terminal outputs[] = {
        {SVL_OUTPUT_READY, false}, {SVL_OUTPUT_FAULT, true}, {SVL_OUTPUT_READY, true}};
    assert_int_equal(svl_encode_outputs(outputs, 3, SVL_BIT(SVL_OUTPUT_READY)), 0x3);
    assert_int_equal(svl_encode_outputs(outputs, 3, SVL_BIT(SVL_OUTPUT_FAULT)), 0x4);
    assert_int_equal(svl_find_terminal(outputs, 3, SVL_OUTPUT_FAULT), 1);
    assert_int_equal(svl_find_terminal(outputs, 3, SVL_OUTPUT_HOMED), -1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_level_counts_once_it_has_lasted_its_own_filter_time),
        cmocka_unit_test(inputs_give_their_functions_by_level_and_polarity),
        cmocka_unit_test(a_virtual_input_counts_like_a_real_one),
        cmocka_unit_test(outputs_show_their_functions_by_polarity),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
