#include "host/plot/scale.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static void ticks_are_round_and_lie_between_the_ends(void **state)
{
    (void)state;
    const struct svl_scale scale = svl_scale_between(-12, 613, 5);
    assert_int_equal(svl_scale_tick_count(&scale), 4);
    assert_true(svl_scale_tick(&scale, 0) == 0 && svl_scale_tick(&scale, 3) == 600);
    assert_int_equal(scale.decimals, 0);
}

static void a_value_on_a_tick_adds_no_step_for_its_rounding(void **state)
{
    (void)state;
    const struct svl_scale scale = svl_scale_between(0, 0.1 + 0.2, 3);
    assert_int_equal(svl_scale_tick_count(&scale), 4);
    assert_int_equal(scale.decimals, 1);
}

static void a_constant_lies_inside_a_scale_of_some_height(void **state)
{
    (void)state;
    const double constants[] = {0, 310, -4294967295.0, 3e38};
    for (size_t i = 0; i < sizeof constants / sizeof *constants; i++) {
        const struct svl_scale scale = svl_scale_between(constants[i], constants[i], 5);
        assert_true(scale.low < constants[i] && constants[i] < scale.high);
        assert_in_range(svl_scale_tick_count(&scale), 2, 8);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ticks_are_round_and_lie_between_the_ends),
        cmocka_unit_test(a_value_on_a_tick_adds_no_step_for_its_rounding),
        cmocka_unit_test(a_constant_lies_inside_a_scale_of_some_height),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
