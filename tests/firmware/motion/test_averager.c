#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "firmware/motion/averager.h"

static void a_ramp_comes_out_late_by_half_the_window(void **state)
{
    (void)state;
    struct svl_averager averager;
    svl_averager_restart(&averager, 81);
    float step_counts = 0.0f;
    for (int i = 0; i < 200; i++) {
        step_counts = svl_averager_step(&averager, 100.0f);
    }
    assert_true(step_counts == 100.0f);
    assert_int_equal(svl_averager_held_counts(&averager), 100 * 40);
}

static void nothing_is_held_one_window_after_the_last_step(void **state)
{
    (void)state;
    struct svl_averager averager;
    svl_averager_restart(&averager, SVL_AVERAGER_PERIODS);
    for (int i = 0; i < 9000; i++) {
        svl_averager_step(&averager, 0.37f * (float)(i % 977) - 50.5f);
    }
    assert_int_not_equal(svl_averager_held_counts(&averager), 0);
    for (int i = 0; i < SVL_AVERAGER_PERIODS; i++) {
        svl_averager_step(&averager, 0.0f);
    }
    assert_int_equal(svl_averager_held_counts(&averager), 0);
}

static void a_window_with_more_periods_than_slots_is_as_long_as_asked(void **state)
{
    (void)state;
    struct svl_averager averager;
    svl_averager_restart(&averager, svl_averager_length(3001));
    float step_counts = 0.0f;
    for (int i = 0; i < 1500; i++) {
        step_counts = svl_averager_step(&averager, 100.0f);
    }
    assert_true(step_counts == 50.0f);
    for (int i = 0; i < 1500; i++) {
        step_counts = svl_averager_step(&averager, 100.0f);
    }
    assert_true(step_counts == 100.0f);
    assert_in_range(svl_averager_held_counts(&averager), 100 * 1499, 100 * 1502);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ramp_comes_out_late_by_half_the_window),
        cmocka_unit_test(nothing_is_held_one_window_after_the_last_step),
        cmocka_unit_test(a_window_with_more_periods_than_slots_is_as_long_as_asked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
