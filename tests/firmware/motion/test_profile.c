#include "firmware/motion/profile.h"

#include "tests/support/check.h"

/* One period, within the limits but for the hair that braking may take. Returns the step. */
static int64_t checked_step(struct svl_profile *profile, int64_t target,
                            struct svl_profile_limits limits)
{
    const struct svl_profile before = *profile;
    svl_profile_move(profile, target, limits);
    const double old_speed = before.speed.value;
    const double speed = profile->speed.value;
    const double rounding = 2e-6 * fmax(fabs(speed), fabs(old_speed));
    if (speed * old_speed < 0) {
        assert_true(fabs(old_speed) <= 1.01 * limits.deceleration);
        assert_true(fabs(speed) <= limits.acceleration);
    } else {
        assert_true(fabs(speed) - fabs(old_speed) <= limits.acceleration + rounding);
        assert_true(fabs(old_speed) - fabs(speed) <= 1.01 * limits.deceleration + rounding);
    }
    assert_true(fabs(speed) <= fmax(limits.speed, fabs(old_speed)));
    const int64_t step = profile->position_counts - before.position_counts;
    assert_near((double)step, speed, 1 + rounding);
    return step;
}

static double trapezoid_periods(double distance, struct svl_profile_limits limits)
{
    const double ramps = 0.5 / limits.acceleration + 0.5 / limits.deceleration;
    const double peak = fmin(limits.speed, sqrt(distance / ramps));
    return distance / peak + peak * ramps;
}

static void check_move(int64_t start, int64_t distance, struct svl_profile_limits limits)
{
    const double expected = trapezoid_periods(fabs((double)distance), limits);
    const double tolerance = 3 + 0.002 * expected;
    const int64_t sense = distance < 0 ? -1 : 1;
    struct svl_profile profile;
    svl_profile_place(&profile, start, 0);
    int periods = 0;
    while (!svl_profile_rests_at(&profile, start + distance) && periods++ <= expected + tolerance) {
        assert_true(sense * checked_step(&profile, start + distance, limits) >= 0);
    }
    assert_near(periods, expected, tolerance);
}

static struct svl_profile_limits random_limits(uint64_t *seed, double distance)
{
    const double speed = distance / random_magnitude(seed, 1, 3000);
    return (struct svl_profile_limits){(float)speed,
                                       (float)(speed / random_magnitude(seed, 0.1, 3000)),
                                       (float)(speed / random_magnitude(seed, 0.1, 3000))};
}

static void a_move_takes_the_time_of_its_trapezoid_and_lands_without_turning_back(void **state)
{
    (void)state;
    uint64_t seed = 1;
    for (int i = 0; i < 1000; i++) {
        const int64_t distance = llround(random_magnitude(&seed, 1, 1e9));
        const int64_t start = random_integer(&seed, -((int64_t)1 << 50), (int64_t)1 << 50);
        check_move(start, i % 2 == 0 ? distance : -distance,
                   random_limits(&seed, (double)distance));
    }
}

static void so_do_moves_at_extreme_rates_and_distances(void **state)
{
    (void)state;
    const struct {
        int64_t distance;
        struct svl_profile_limits limits;
    } moves[] = {
        {1, {1e5f, 2e7f, 2e7f}},                /* no ramps */
        {-1, {1e5f, 1e-9f, 1e-9f}},             /* hardly any acceleration */
        {5, {1e-4f, 2e7f, 2e7f}},               /* a creep */
        {20000000001, {1e5f, 2e7f, 2e7f}},      /* 6000 rpm at 23 bits, stopped dead */
        {-20000000001, {1e5f, 0.5f, 0.5f}},     /* the same, with ramps of 25 s */
        {(int64_t)1 << 44, {1e9f, 1e9f, 1e4f}}, /* two million turns */
    };
    for (size_t i = 0; i < SVL_COUNT_OF(moves); i++) {
        check_move(0, moves[i].distance, moves[i].limits);
    }
}

static void target_and_limits_may_change_at_any_moment(void **state)
{
    (void)state;
    uint64_t seed = 2;
    for (int i = 0; i < 200; i++) {
        struct svl_profile profile = {0};
        struct svl_profile_limits limits = {0};
        int64_t target = 0;
        for (int change = 0; change < 5; change++) {
            limits = (struct svl_profile_limits){(float)random_magnitude(&seed, 100, 1000),
                                                 (float)random_magnitude(&seed, 1, 100),
                                                 (float)random_magnitude(&seed, 1, 100)};
            target = profile.position_counts + random_integer(&seed, -50000, 50000);
            for (int64_t left = random_integer(&seed, 1, 200); left > 0; left--) {
                checked_step(&profile, target, limits);
            }
        }
        for (int left = 10000; left > 0 && !svl_profile_rests_at(&profile, target); left--) {
            checked_step(&profile, target, limits);
        }
        assert_true(svl_profile_rests_at(&profile, target));
    }
}

static void a_reversal_slows_down_at_one_rate_and_speeds_up_at_the_other(void **state)
{
    (void)state;
    struct svl_profile profile;
    svl_profile_place(&profile, 0, 100);
    for (int n = 1; n <= 150; n++) {
        svl_profile_run(&profile, -500, (struct svl_profile_limits){80, 1, 4});
        assert_near(profile.speed.value, n <= 25 ? 100 - 4 * n : fmax(25 - n, -80), 0);
    }
}

static void a_ramp_finer_than_the_speeds_precision_still_rises(void **state)
{
    (void)state;
    struct svl_profile profile;
    svl_profile_place(&profile, 0, 50000);
    for (int n = 0; n < 100000; n++) {
        svl_profile_run(&profile, 1e5f, (struct svl_profile_limits){1e5f, 1e-3f, 1e-3f});
    }
    assert_near(profile.speed.value, 50100, 0.01);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_move_takes_the_time_of_its_trapezoid_and_lands_without_turning_back),
        cmocka_unit_test(so_do_moves_at_extreme_rates_and_distances),
        cmocka_unit_test(target_and_limits_may_change_at_any_moment),
        cmocka_unit_test(a_reversal_slows_down_at_one_rate_and_speeds_up_at_the_other),
        cmocka_unit_test(a_ramp_finer_than_the_speeds_precision_still_rises),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
