#include "firmware/dictionary/binding.h"
#include "host/words/functions.h"
#include "host/words/words.h"
#include "tests/support/twin.h"

static void assert_stored_value_reads(const struct svl_node *node, const char *key, uint32_t bits,
                                      const char *wanted)
{
    const int32_t row = svl_row_number(node->model, entry_of(key, 0).row);
    const struct svl_event event = {SVL_EVENT_STORED_VALUE_BAD, 0, {row, (int32_t)bits}};
    const struct svl_words words = svl_event_words(&node->drive, &event);
    if (strstr(words.text, wanted) == NULL) {
        fail_msg("\"%s\" lacks \"%s\"", words.text, wanted);
    }
}

static void a_bad_stored_value_is_told_as_its_type_reads_it(void **state)
{
    assert_stored_value_reads(*state, "gain", svl_float_to_bits(-60.5f), " = -60.5 is");
    assert_stored_value_reads(*state, "window", 4000000000u, " = 4000000000 is");
    assert_stored_value_reads(*state, "torque", (uint32_t)-300, " = -300 is");
}

static void every_function_of_a_terminal_has_a_name(void **state)
{
    (void)state;
    for (enum svl_input_function input = 1; input < SVL_INPUT_FUNCTION_COUNT; input++) {
        assert_non_null(svl_input_function_name(input));
    }
    for (enum svl_output_function output = 1; output < SVL_OUTPUT_FUNCTION_COUNT; output++) {
        assert_non_null(svl_output_function_name(output));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        twin_test(a_bad_stored_value_is_told_as_its_type_reads_it),
        cmocka_unit_test(every_function_of_a_terminal_has_a_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
