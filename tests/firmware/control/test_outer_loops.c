/* The speed and position loops on the plant, against the responses of second-order systems. */
#include "tests/firmware/control/servo.h"

#define CROSSOVER_RAD_S 60.0
#define INTEGRAL_S 0.02
#define POSITION_PER_S 25.0

/* The two modes of s^2 + a s + b, the second divided by its frequency. */
struct modes {
    double cosine;
    double sine;
};

static struct modes modes_of(double a, double b, double time_s)
{
    const double ringing = sqrt(b - a * a / 4);
    const double decay = exp(-a / 2 * time_s);
    return (struct modes){decay * cos(ringing * time_s), decay * sin(ringing * time_s) / ringing};
}

static void tune(struct servo *servo, double load_ratio, double integral_s)
{
    struct svl_rig rig = servo_rig();
    rig.load.inertia_kg_m2 = (float)(load_ratio * INERTIA_KG_M2);
    servo_init(servo, powered(rig));
    servo->settings.gain.speed_rad_s = CROSSOVER_RAD_S;
    servo->settings.gain.speed_integral_s = (float)integral_s;
    servo->settings.gain.position_per_s = POSITION_PER_S;
    servo->settings.gain.inertia_ratio = (float)load_ratio;
}

static void a_speed_step_rings_as_the_gains_and_the_true_inertia_say(void **state)
{
    (void)state;
    const double ratios[][2] = {{0, 0}, {3, 3}, {3, 0}}; /* the true one, and the one that is set */
    for (size_t i = 0; i < SVL_COUNT_OF(ratios); i++) {
        struct servo servo;
        tune(&servo, ratios[i][0], INTEGRAL_S);
        servo.settings.gain.inertia_ratio = (float)ratios[i][1];
        servo_enable(&servo);
        servo.axis.demand.order = svl_order_speed(50, 0, 0);
        const double a = CROSSOVER_RAD_S * (1 + ratios[i][1]) / (1 + ratios[i][0]);
        for (int ms = 1; ms <= 200; ms++) {
            servo_ticks(&servo, SVL_TICKS_PER_MS);
            const struct modes modes = modes_of(a, a / INTEGRAL_S, ms * 1e-3);
            const double expected = 50 * (1 - modes.cosine + a / 2 * modes.sine);
            assert_near(truth(&servo.stand).shaft_speed_rad_s, expected, 0.5);
        }
    }
}

static void a_load_step_makes_the_dip_of_theory_and_is_taken_up(void **state)
{
    (void)state;
    struct servo servo;
    tune(&servo, 0, INTEGRAL_S);
    servo_enable(&servo);
    servo.axis.demand.order = svl_order_speed(0, 0, 0);
    svl_plant_set_load(&servo.stand.plant, 0, 0.5f);
    for (int ms = 1; ms <= 250; ms++) {
        servo_ticks(&servo, SVL_TICKS_PER_MS);
        const struct modes modes =
            modes_of(CROSSOVER_RAD_S, CROSSOVER_RAD_S / INTEGRAL_S, ms * 1e-3);
        /* The dip is 48 rad/s deep. */
        assert_near(truth(&servo.stand).shaft_speed_rad_s, -0.5 / INERTIA_KG_M2 * modes.sine, 0.7);
    }
    assert_within_percent(truth(&servo.stand).torque_nm, 0.5, 1);
}

static void at_the_torque_limit_the_speed_ramps_and_the_integral_does_not_wind_up(void **state)
{
    (void)state;
    struct servo servo;
    tune(&servo, 0, INTEGRAL_S);
    servo.settings.torque.positive_limit_pu = 0.1f;
    servo_enable(&servo);
    servo.axis.demand.order = svl_order_speed(300, 0, 0);
    const double acceleration = 0.1 * RATED_PEAK_A * TORQUE_NM_PER_A / INERTIA_KG_M2;
    servo_ticks(&servo, ticks_in(0.15));
    assert_within_percent(truth(&servo.stand).shaft_speed_rad_s, 0.15 * acceleration, 1);
    for (int ms = 0; ms < 300; ms++) {
        servo_ticks(&servo, SVL_TICKS_PER_MS);
        /* It leaves the limit with an empty integral, at this error, and overshoots by less. */
        assert_true(truth(&servo.stand).shaft_speed_rad_s < 300 + acceleration / CROSSOVER_RAD_S);
    }
    assert_near(truth(&servo.stand).shaft_speed_rad_s, 300, 0.2);
}

static void torque_mode_keeps_to_its_speed_limit(void **state)
{
    (void)state;
    struct servo servo;
    tune(&servo, 0, INTEGRAL_S);
    servo.settings.torque.negative_speed_limit_rad_s = 100;
    servo_enable(&servo);
    servo.axis.demand.order.torque_pu = -0.2f;
    servo_ticks(&servo, ticks_in(0.4));
    assert_near(truth(&servo.stand).shaft_speed_rad_s, -100, 0.5);
}

static void a_position_step_rings_as_the_two_gains_say(void **state)
{
    (void)state;
    struct servo servo;
    tune(&servo, 0, 0);
    servo_enable(&servo);
    const int64_t start = truth(&servo.stand).shaft_position;
    servo.axis.demand.order = (struct svl_order){
        .kind = SVL_ORDER_FOLLOW,
        .position_counts = servo.axis.feedback.position_counts + llround(COUNTS_PER_RAD),
    };
    for (int ms = 1; ms <= 200; ms++) {
        servo_ticks(&servo, SVL_TICKS_PER_MS);
        const struct modes modes =
            modes_of(CROSSOVER_RAD_S, CROSSOVER_RAD_S * POSITION_PER_S, ms * 1e-3);
        assert_near(radians(truth(&servo.stand).shaft_position - start),
                    1 - modes.cosine - CROSSOVER_RAD_S / 2 * modes.sine, 0.01);
    }
}

static double following_error_rad(float speed_feedforward, float torque_feedforward,
                                  float acceleration_rad_s2, float speed_rad_s)
{
    struct servo servo;
    tune(&servo, 0, 0);
    servo.settings.gain.speed_feedforward = speed_feedforward;
    servo.settings.gain.torque_feedforward = torque_feedforward;
    servo_enable(&servo);
    servo.axis.demand.order = (struct svl_order){.kind = SVL_ORDER_MOVE,
                                                 .position_counts = (int64_t)1 << 40,
                                                 .speed_rad_s = speed_rad_s,
                                                 .acceleration_rad_s2 = acceleration_rad_s2};
    servo_ticks(&servo, ticks_in(0.3));
    return (double)servo.axis.cascade.following_error_counts / COUNTS_PER_RAD;
}

static void the_following_error_is_speed_over_gain_less_the_feedforward(void **state)
{
    (void)state;
    const double full_rad = 100 / POSITION_PER_S;
    assert_near(following_error_rad(0, 0, 5000, 100), full_rad, 0.005 * full_rad);
    assert_near(following_error_rad(0.75f, 0, 5000, 100), 0.25 * full_rad, 0.005 * full_rad);
    assert_near(following_error_rad(1, 0, 5000, 100), 0, 0.005 * full_rad);
}

static void torque_feedforward_removes_the_error_of_a_steady_acceleration(void **state)
{
    (void)state;
    const double full_rad = 1000 / (POSITION_PER_S * CROSSOVER_RAD_S);
    assert_near(following_error_rad(1, 0, 1000, 600), full_rad, 0.02 * full_rad);
    assert_near(following_error_rad(1, 1, 1000, 600), 0, 0.02 * full_rad);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_speed_step_rings_as_the_gains_and_the_true_inertia_say),
        cmocka_unit_test(a_load_step_makes_the_dip_of_theory_and_is_taken_up),
        cmocka_unit_test(at_the_torque_limit_the_speed_ramps_and_the_integral_does_not_wind_up),
        cmocka_unit_test(torque_mode_keeps_to_its_speed_limit),
        cmocka_unit_test(a_position_step_rings_as_the_two_gains_say),
        cmocka_unit_test(the_following_error_is_speed_over_gain_less_the_feedforward),
        cmocka_unit_test(torque_feedforward_removes_the_error_of_a_steady_acceleration),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
