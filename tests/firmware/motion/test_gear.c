#include "firmware/motion/gear.h"

#include "tests/support/check.h"

static struct svl_gear random_gear(uint64_t *seed)
{
    return (struct svl_gear){(int32_t)random_magnitude(seed, 1, INT32_MAX),
                             (int32_t)random_magnitude(seed, 1, INT32_MAX)};
}

static void a_position_is_the_nearest_count_at_any_distance(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 20000; i++) {
        const struct svl_gear gear = random_gear(&seed);
        /* So many whole denominators and a rest: their product with the numerator may pass 2^90. */
        const int64_t wholes = random_integer(&seed, INT32_MIN, INT32_MAX);
        const int64_t rest = random_integer(&seed, 0, gear.denominator - 1);
        const int64_t units = wholes * gear.denominator + rest;
        const int64_t counts = svl_gear_counts(gear, units);
        const int64_t miss =
            (counts - wholes * gear.numerator) * gear.denominator - rest * gear.numerator;
        assert_near((double)miss, 0, gear.denominator / 2.0);
        if (gear.numerator >= gear.denominator) {
            assert_int_equal(svl_gear_units(gear, counts), units);
        }
    }
}

static void a_chain_of_steps_loses_no_count(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 200; i++) {
        const struct svl_gear gear = random_gear(&seed);
        int32_t remainder = 0;
        int64_t units = 0;
        int64_t counts = 0;
        for (int n = 0; n < 500; n++) {
            const int32_t step = (int32_t)random_integer(&seed, -1000, 1000);
            units += step;
            counts += svl_gear_step(gear, step, &remainder);
            assert_in_range(units * gear.numerator - counts * gear.denominator, 0,
                            gear.denominator - 1);
        }
        assert_int_equal(counts + svl_gear_step(gear, (int32_t)-units, &remainder), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_position_is_the_nearest_count_at_any_distance),
        cmocka_unit_test(a_chain_of_steps_loses_no_count),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
