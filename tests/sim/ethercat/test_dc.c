/* The distributed clock and its pulses, by the ET1100's data sheet. */
#include "tests/sim/ethercat/bench.h"

static const struct svl_esc_design NARROW = {8, false, true, 1};
static const int64_t WRAP_NS = INT64_C(1) << 32;

/* What 25 ppm make of a duration, and a little for rounding. */
static int64_t drift_ns(int64_t duration_ns)
{
    return duration_ns / 40000 + 2;
}

static void set_system_time(struct svl_esc *esc, uint64_t time_ns)
{
    put(esc, 0x0900, 4, 0);
    put(esc, 0x0920, 8, time_ns - get(esc, 0x0918, 8));
}

static void start_pulses(struct svl_esc *esc, int64_t ahead_ns, uint32_t cycle_ns)
{
    put(esc, 0x0990, 8, get(esc, 0x0910, 8) + (uint64_t)ahead_ns);
    put(esc, 0x09A0, 4, cycle_ns);
    put(esc, 0x0981, 1, 0x03);
}

static void the_system_time_is_the_local_time_plus_the_offset_less_the_delay(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    set_system_time(&esc, 800000000000000000);
    put(&esc, 0x0928, 4, 700);
    assert_int_equal(pdi_get(&esc, 0x0910, 8), 800000000000000000);
    assert_int_equal(get(&esc, 0x0910, 8), 800000000000000000 - 700);
}

static void two_crystals_differ_by_a_few_ppm(void **state)
{
    (void)state;
    int64_t seconds_ns[2];
    for (uint32_t i = 0; i < 2; i++) {
        struct svl_esc esc;
        power_on(&esc, (struct svl_esc_design){8, true, true, i + 1});
        set_system_time(&esc, 0);
        let_pass(&esc, 1000 * MS);
        seconds_ns[i] = (int64_t)get(&esc, 0x0910, 8);
        assert_within(seconds_ns[i], 1000 * MS, drift_ns(1000 * MS));
    }
    assert_int_not_equal(seconds_ns[0], seconds_ns[1]);
}

static void the_difference_is_shown_as_sign_and_size(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0934, 1, 0);
    put(&esc, 0x0910, 4, get(&esc, 0x0910, 4) + 500);
    assert_int_equal(get(&esc, 0x092C, 4), 0x80000000 | 500);
    put(&esc, 0x0910, 4, get(&esc, 0x0910, 4) - 300);
    assert_int_equal(get(&esc, 0x092C, 4), 300);
    put(&esc, 0x0930, 2, 0x1000);
    assert_int_equal(get(&esc, 0x092C, 4), 0);
}

static void the_loop_slews_to_a_faster_clock_and_learns_its_rate(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    set_system_time(&esc, 0);
    int64_t reference_ns = 200 * US;
    for (int ms = 1; ms <= 1000; ms++) {
        let_pass(&esc, MS);
        reference_ns += MS + 100;
        put(&esc, 0x0910, 8, (uint64_t)reference_ns);
        assert_within((int64_t)get(&esc, 0x0910, 8), esc.now_ns, (int64_t)ms * US);
    }
    assert_within((int64_t)(get(&esc, 0x092C, 4) & INT32_MAX), 0, 20);
    let_pass(&esc, 100 * MS);
    assert_within((int64_t)get(&esc, 0x0910, 8), reference_ns + INT64_C(100) * (MS + 100), 300);
}

static void pulses_start_at_the_start_time_and_keep_to_the_system_time(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    set_system_time(&esc, 0);
    start_pulses(&esc, 10 * MS, MS);
    assert_true(let_pass(&esc, 10 * MS - US) == SVL_NEVER);
    assert_int_equal(get(&esc, 0x0984, 1), 1);
    let_pass(&esc, US - MS / 2);
    for (int64_t ms = 10; ms < 2000; ms++) {
        assert_within((int64_t)svl_dc_system_time(&esc, let_pass(&esc, MS)), ms * MS, 2);
    }
    assert_int_equal(get(&esc, 0x0990, 8), 2000 * MS);
    put(&esc, 0x0981, 1, 0);
    assert_true(let_pass(&esc, 10 * MS) == SVL_NEVER);
}

static void a_start_in_the_past_never_comes(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    start_pulses(&esc, -US, MS);
    assert_true(let_pass(&esc, 3 * WRAP_NS) == SVL_NEVER);
}

static void an_offset_that_jumps_over_the_next_pulse_ends_the_pulses(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    set_system_time(&esc, 0);
    start_pulses(&esc, MS, MS);
    set_system_time(&esc, 5 * MS);
    assert_true(let_pass(&esc, 10 * MS) == SVL_NEVER);
}

static void with_32_bits_a_start_in_the_past_comes_after_the_wrap(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, NARROW);
    start_pulses(&esc, -MS, 0);
    assert_within(let_pass(&esc, WRAP_NS), WRAP_NS - MS, drift_ns(WRAP_NS));
    assert_true(let_pass(&esc, 2 * WRAP_NS) == SVL_NEVER);
}

static void with_32_bits_the_pulses_pass_the_wrap(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, NARROW);
    assert_int_equal(get(&esc, 0x0008, 1), 0x04);
    set_system_time(&esc, WRAP_NS - 5 * MS);
    start_pulses(&esc, MS / 2, MS);
    for (int64_t ms = 0; ms < 10; ms++) {
        assert_within(let_pass(&esc, MS), ms * MS + MS / 2, drift_ns(10 * MS));
    }
    assert_within((int64_t)get(&esc, 0x0910, 8), 5 * MS, drift_ns(10 * MS));
}

static void sync1_follows_sync0_by_its_own_cycle_time(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x09A4, 4, 300 * US);
    start_pulses(&esc, MS, MS);
    put(&esc, 0x0981, 1, 0x07);
    let_pass(&esc, MS + 290 * US);
    assert_int_equal(pdi_get(&esc, 0x098E, 2), 0x0001);
    let_pass(&esc, 20 * US);
    assert_int_equal(pdi_get(&esc, 0x098E, 2), 0x0100);
}

static void a_unit_given_to_the_application_refuses_the_master(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0980, 1, 1);
    assert_int_equal(put(&esc, 0x09A0, 4, MS), 0);
    assert_int_equal(put(&esc, 0x0981, 1, 3), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_system_time_is_the_local_time_plus_the_offset_less_the_delay),
        cmocka_unit_test(two_crystals_differ_by_a_few_ppm),
        cmocka_unit_test(the_difference_is_shown_as_sign_and_size),
        cmocka_unit_test(the_loop_slews_to_a_faster_clock_and_learns_its_rate),
        cmocka_unit_test(pulses_start_at_the_start_time_and_keep_to_the_system_time),
        cmocka_unit_test(a_start_in_the_past_never_comes),
        cmocka_unit_test(an_offset_that_jumps_over_the_next_pulse_ends_the_pulses),
        cmocka_unit_test(with_32_bits_a_start_in_the_past_comes_after_the_wrap),
        cmocka_unit_test(with_32_bits_the_pulses_pass_the_wrap),
        cmocka_unit_test(sync1_follows_sync0_by_its_own_cycle_time),
        cmocka_unit_test(a_unit_given_to_the_application_refuses_the_master),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
