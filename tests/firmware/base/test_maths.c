#include "firmware/base/maths.h"

#include "tests/support/check.h"

static void sine_and_cosine_are_within_a_millionth_all_round(void **state)
{
    (void)state;
    for (uint64_t step = 0; step <= UINT32_MAX; step += 1u << 15) {
        for (uint32_t before = 0; before < 2; before++) { /* both sides of each change of sign */
            const uint32_t phase = (uint32_t)step - before;
            const double angle = TURN_RAD * ldexp(phase, -32);
            assert_near(svl_sincos(phase).sin, sin(angle), 1e-6);
            assert_near(svl_sincos(phase).cos, cos(angle), 1e-6);
        }
    }
}

static void rounding_gives_the_nearest_integer(void **state)
{
    (void)state;
    const float values[] = {0, 0.49999997f, 0.5f, 1.5f, 2.5f, 8388607.5f, 8388609, 16777215, 2e9f};
    for (size_t i = 0; i < SVL_COUNT_OF(values); i++) {
        assert_int_equal(svl_round(values[i]), lroundf(values[i]));
        assert_int_equal(svl_round(-values[i]), lroundf(-values[i]));
    }
    assert_within_percent(svl_round(INFINITY), INT32_MAX, 1e-5);
    assert_within_percent(svl_round(-1e30f), INT32_MIN, 1e-5);
}

static void division_rounds_down_on_both_sides_of_zero(void **state)
{
    (void)state;
    for (int dividend = -9; dividend <= 9; dividend++) {
        assert_near((double)svl_floor_divide(dividend, 4), floor(dividend / 4.0), 0);
    }
}

static void a_sum_keeps_terms_that_are_below_its_precision(void **state)
{
    (void)state;
    struct svl_sum sum = {.value = 1};
    for (int i = 0; i < 100000; i++) {
        svl_sum_add(&sum, 1e-8f);
    }
    assert_near(sum.value, 1.001, 2e-7);
}

static void a_lag_decays_by_its_time_constant_and_ends_on_zero(void **state)
{
    (void)state;
    float value = 1;
    for (int ms = 1; ms <= 10000; ms++) {
        value = svl_lag(value, 0, svl_lag_gain(0.2f, 0.001f));
        assert_near(value, exp(-ms / 200.0), 0.001);
    }
    assert_true(value == 0);
}

static void a_condition_persists_only_without_a_break(void **state)
{
    (void)state;
    uint32_t held_ms = 0;
    const char *levels = "1101111";
    for (int ms = 0; levels[ms] != 0; ms++) {
        assert_int_equal(svl_persists(&held_ms, levels[ms] == '1', 0.003f), ms >= 5);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sine_and_cosine_are_within_a_millionth_all_round),
        cmocka_unit_test(rounding_gives_the_nearest_integer),
        cmocka_unit_test(division_rounds_down_on_both_sides_of_zero),
        cmocka_unit_test(a_sum_keeps_terms_that_are_below_its_precision),
        cmocka_unit_test(a_lag_decays_by_its_time_constant_and_ends_on_zero),
        cmocka_unit_test(a_condition_persists_only_without_a_break),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
