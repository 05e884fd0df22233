/* The gain of the filters on the torque command, against their transfer functions. */
#include "firmware/base/timebase.h"
#include "firmware/control/speed_loop.h"
#include "tests/support/check.h"

/* Of a sine that the speed loop is given as a torque, over whole periods once it has settled. */
static double gain_at(struct svl_filter_settings filter, double hz)
{
    const struct svl_axis_settings settings = {.motor.counts_per_turn = 1, .filter = filter};
    const struct svl_range wide = {-10, 10};
    struct svl_speed_gains gains;
    struct svl_speed_loop loop = {0};
    svl_speed_gains_derive(&gains, &settings);
    double squares = 0;
    for (int period = 0; period < 2 * SVL_SPEED_HZ; period++) {
        const float torque_nm = (float)sin(TURN_RAD * hz * period / SVL_SPEED_HZ);
        svl_speed_loop_measure(&loop, &gains, &gains.first, 0);
        svl_speed_loop_follow(&loop, &gains, 0, torque_nm, wide, false);
        squares += period >= SVL_SPEED_HZ ? (double)(loop.torque_nm * loop.torque_nm) : 0;
    }
    return sqrt(2 * squares / SVL_SPEED_HZ);
}

static void a_notch_leaves_its_depth_at_its_frequency(void **state)
{
    (void)state;
    const float notches[][2] = {{50, 0}, {600, 0}, {600, 0.3f}, {4000, 0}, {4000, 0.99f}};
    for (size_t i = 0; i < SVL_COUNT_OF(notches); i++) {
        struct svl_filter_settings filter = {0};
        filter.notch[i % SVL_NOTCH_COUNT] =
            (struct svl_notch_settings){notches[i][0], 0.7f, notches[i][1]};
        assert_near(gain_at(filter, (double)notches[i][0]), (double)notches[i][1], 0.002);
    }
}

static void a_notch_has_its_width_between_its_half_power_points(void **state)
{
    (void)state;
    for (int doublings = 0; doublings < 4; doublings++) {
        const double width = 0.25 * (1 << doublings);
        const struct svl_filter_settings filter = {.notch = {{300, (float)width, 0}}};
        const double middle_hz = 300 * sqrt(1 + width * width / 4);
        assert_near(gain_at(filter, middle_hz - 150 * width), sqrt(0.5), 0.01);
        assert_near(gain_at(filter, middle_hz + 150 * width), sqrt(0.5), 0.01);
    }
}

static void a_notch_is_off_from_the_vendors_top_frequency(void **state)
{
    (void)state;
    const struct svl_filter_settings filter = {.notch = {{1500, 0.7f, 0}}, .notch_off_hz = 1500};
    assert_near(gain_at(filter, 1500), 1, 0.001);
}

static void the_low_pass_is_of_second_order(void **state)
{
    (void)state;
    const struct svl_filter_settings filter = {.low_pass_s = (float)(1 / (TURN_RAD * 200)),
                                               .low_pass_damping = 0.4f};
    for (int hz = 50; hz <= 800; hz *= 2) {
        const double ratio = hz / 200.0;
        assert_near(gain_at(filter, hz), 1 / hypot(1 - ratio * ratio, 0.8 * ratio), 0.005);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_notch_leaves_its_depth_at_its_frequency),
        cmocka_unit_test(a_notch_has_its_width_between_its_half_power_points),
        cmocka_unit_test(a_notch_is_off_from_the_vendors_top_frequency),
        cmocka_unit_test(the_low_pass_is_of_second_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
