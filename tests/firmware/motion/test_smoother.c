#include "firmware/motion/smoother.h"

#include "tests/support/check.h"

static void a_step_comes_out_as_an_exponential_and_whole(void **state)
{
    (void)state;
    const float gain = svl_lag_gain(500, 1);
    struct svl_smoother smoother = {0};
    double total = 0;
    for (int n = 1; n <= 12000; n++) {
        total += svl_smoother_step(&smoother, n == 1 ? -1e6f : 0, gain);
        assert_near(total, -1e6 * (1 - exp(-n / 500.0)), 1e3);
    }
    assert_true(smoother.held_counts == 0);
}

static void a_steady_speed_is_held_back_by_the_time_constant(void **state)
{
    (void)state;
    const float periods[] = {0, 20, 400};
    for (size_t i = 0; i < SVL_COUNT_OF(periods); i++) {
        struct svl_smoother smoother = {0};
        for (int n = 0; n < 8000; n++) {
            svl_smoother_step(&smoother, 30, svl_lag_gain(periods[i], 1));
        }
        assert_within_percent(smoother.held_counts, 30 * periods[i], 0.01);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_comes_out_as_an_exponential_and_whole),
        cmocka_unit_test(a_steady_speed_is_held_back_by_the_time_constant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
