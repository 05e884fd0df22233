#include "host/scenario/envelope.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>

#include <cmocka.h>

static void a_spike_of_one_sample_outlasts_a_million_others(void **state)
{
    (void)state;
    struct svl_envelope envelope = {0};
    for (int i = 0; i < 1000000; i++) {
        const int spike = (i == 777) * 9 - (i == 654321) * 4;
        svl_envelope_add(&envelope, (struct svl_point){i, spike});
    }
    const struct svl_bucket extremes = svl_envelope_extremes(&envelope);
    assert_true(extremes.high.time_s == 777 && extremes.high.value == 9);
    assert_true(extremes.low.time_s == 654321 && extremes.low.value == -4);
    assert_in_range(envelope.count, SVL_ENVELOPE_BUCKETS / 2, SVL_ENVELOPE_BUCKETS);
}

static void the_buckets_of_a_ramp_follow_each_other_with_no_gap(void **state)
{
    (void)state;
    struct svl_envelope envelope = {0};
    for (int i = 0; i < 5001; i++) {
        svl_envelope_add(&envelope, (struct svl_point){i, i});
    }
    for (size_t i = 1; i < envelope.count; i++) {
        assert_true(envelope.buckets[i].low.value == envelope.buckets[i - 1].high.value + 1);
    }
    assert_true(envelope.first.value == 0 && envelope.last.value == 5000);
}

static void a_sample_that_is_not_finite_is_passed_over(void **state)
{
    (void)state;
    struct svl_envelope envelope = {0};
    svl_envelope_add(&envelope, (struct svl_point){0, NAN});
    svl_envelope_add(&envelope, (struct svl_point){1, INFINITY});
    assert_int_equal(envelope.count, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_spike_of_one_sample_outlasts_a_million_others),
        cmocka_unit_test(the_buckets_of_a_ramp_follow_each_other_with_no_gap),
        cmocka_unit_test(a_sample_that_is_not_finite_is_passed_over),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
