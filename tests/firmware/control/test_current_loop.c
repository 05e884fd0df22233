#include "tests/firmware/control/servo.h"

static void command_current(struct servo *servo, double current_a)
{
    servo->axis.demand.order.torque_pu = (float)(current_a / RATED_PEAK_A);
}

/* Returns the largest d current on the way. */
static double check_first_order_step(struct stand stand, double bandwidth_hz, double step_a)
{
    struct servo servo;
    servo_init(&servo, stand);
    servo.settings.gain.current_bandwidth_rad_s = (float)(TURN_RAD * bandwidth_hz);
    servo_enable(&servo);
    command_current(&servo, step_a);
    servo_ticks(&servo, 2); /* one to work out the duties, and one until the timer loads them */
    double largest_d_a = 0;
    for (int n = 1; n <= 200; n++) {
        servo_ticks(&servo, 1);
        const double expected_a = step_a * (1 - exp(-TURN_RAD * bandwidth_hz * n * TICK_S));
        assert_near(truth(&servo.stand).current_q_a, expected_a, 0.02 * fabs(step_a));
        largest_d_a = fmax(largest_d_a, fabsf(truth(&servo.stand).current_d_a));
    }
    return largest_d_a;
}

static void a_step_follows_as_a_first_order_lag_at_the_set_bandwidth(void **state)
{
    (void)state;
    check_first_order_step(locked(servo_rig()), 200, 4);
    check_first_order_step(locked(servo_rig()), 1000, -3);
    check_first_order_step(locked(servo_rig()), 2500, 1);
}

static void at_speed_the_step_is_the_same_and_leaves_the_d_axis_alone(void **state)
{
    (void)state;
    /* Without decoupling, w Lq iq over the d axis's gain would put 2 A into it. */
    assert_near(check_first_order_step(on_flywheel(servo_rig(), 400), 300, 3), 0, 0.1);
    assert_near(check_first_order_step(on_flywheel(servo_rig(), -400), 300, 3), 0, 0.1);
}

static void a_step_that_saturates_the_voltage_does_not_overshoot(void **state)
{
    (void)state;
    struct servo servo;
    servo_init(&servo, locked(servo_rig()));
    servo_enable(&servo);
    command_current(&servo, 12);
    servo_ticks(&servo, 2 + 8);
    const double most_a = LINK_V / sqrt(3) / RESISTANCE_OHM;
    const double rise = 1 - exp(-8 * TICK_S * RESISTANCE_OHM / INDUCTANCE_Q_H);
    assert_within_percent(truth(&servo.stand).current_q_a, most_a * rise, 1);
    for (int n = 0; n < 200; n++) {
        servo_ticks(&servo, 1);
        assert_true(truth(&servo.stand).current_q_a < 12 * 1.005);
    }
    assert_within_percent(truth(&servo.stand).current_q_a, 12, 0.2);
}

static void nothing_is_wound_up_after_a_long_lack_of_voltage(void **state)
{
    (void)state;
    struct servo servo;
    servo_init(&servo, on_flywheel(servo_rig(), 650));
    servo_enable(&servo);
    command_current(&servo, 12);
    servo_ticks(&servo, ticks_in(0.1));
    assert_true(servo.axis.cascade.current.voltage_limited);
    command_current(&servo, 1);
    servo_ticks(&servo, ticks_in(0.001));
    assert_near(truth(&servo.stand).current_q_a, 1, 0.05);
}

static void dead_time_is_made_up_for(void **state)
{
    (void)state;
    struct svl_rig rig = servo_rig();
    rig.stage.dead_time_s = 2e-6f; /* 9.6 V, or as much as 4.8 A needs */
    struct servo servo;
    servo_init(&servo, locked(rig));
    servo_enable(&servo);
    command_current(&servo, 4);
    servo_ticks(&servo, ticks_in(0.03));
    assert_within_percent(servo.axis.cascade.current.voltage_v.q, 4 * RESISTANCE_OHM, 5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_follows_as_a_first_order_lag_at_the_set_bandwidth),
        cmocka_unit_test(at_speed_the_step_is_the_same_and_leaves_the_d_axis_alone),
        cmocka_unit_test(a_step_that_saturates_the_voltage_does_not_overshoot),
        cmocka_unit_test(nothing_is_wound_up_after_a_long_lack_of_voltage),
        cmocka_unit_test(dead_time_is_made_up_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
