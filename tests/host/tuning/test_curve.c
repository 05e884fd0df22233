#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "host/tuning/curve.h"

/* gain / (s (s + 1)²), with s = 1 at 1 Hz: it lags by 180° there, where its size is gain / 2. */
static struct svl_margins third_order(double gain)
{
    struct svl_curve loop = {.count = 0};
    for (int i = 0; i < 600; i++) {
        const double hz = 0.01 * pow(1.015, i);
        const double complex s = I * hz;
        svl_curve_add(&loop, hz, gain / (s * (s + 1) * (s + 1)));
    }
    return svl_curve_margins(&loop);
}

static void margins_are_those_of_the_closed_form(void **state)
{
    (void)state;
    const struct svl_margins margins = third_order(0.625); /* which crosses over at 0.5 Hz */
    assert_true(margins.stable);
    assert_float_equal(margins.crossover_hz, 0.5, 0.001);
    assert_float_equal(margins.phase_deg, (90 - 2 * atan(0.5) * 180 / M_PI), 0.05);
    assert_float_equal(margins.gain_hz, 1, 0.001);
    assert_float_equal(margins.gain_db, (20 * log10(2 / 0.625)), 0.01);
}

static void a_loop_is_unstable_beyond_the_gain_that_routh_allows(void **state)
{
    (void)state;
    assert_true(third_order(1.98).stable);
    assert_false(third_order(2.02).stable);
}

static void a_later_crossover_counts_if_it_is_worse(void **state)
{
    (void)state;
    const double sizes[] = {10, 0.5, 0.5, 2, 0.5, 0.1};
    const double lags_deg[] = {90, 90, 160, 160, 160, 160};
    struct svl_curve loop = {.count = 0};
    for (int i = 0; i < 6; i++) {
        svl_curve_add(&loop, i + 1, sizes[i] * cexp(-I * lags_deg[i] * M_PI / 180));
    }
    assert_float_equal(svl_curve_margins(&loop).phase_deg, 20, 0.001);
}

static void the_step_response_of_a_lag_is_its_exponential(void **state)
{
    (void)state;
    const double corner_hz = 20;
    struct svl_curve closed = {.count = 0};
    for (int i = 0; i < 400; i++) {
        const double hz = 0.1 * pow(1.03, i);
        svl_curve_add(&closed, hz, 1 / (1 + I * hz / corner_hz));
    }
    for (int ms = 0; ms < 100; ms += 3) {
        assert_float_equal(svl_curve_step_response(&closed, ms / 1000.0),
                           (1 - exp(-2 * M_PI * corner_hz * ms / 1000)), 0.003);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(margins_are_those_of_the_closed_form),
        cmocka_unit_test(a_loop_is_unstable_beyond_the_gain_that_routh_allows),
        cmocka_unit_test(a_later_crossover_counts_if_it_is_worse),
        cmocka_unit_test(the_step_response_of_a_lag_is_its_exponential),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
