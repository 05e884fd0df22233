#include "firmware/control/modulation.h"

#include "tests/support/check.h"

#define LINK_V 300.0f

static struct svl_sincos exactly(double angle)
{
    return (struct svl_sincos){(float)sin(angle), (float)cos(angle)};
}

static struct svl_phases balanced(double peak, double angle)
{
    return (struct svl_phases){(float)(peak * cos(angle)),
                               (float)(peak * cos(angle - TURN_RAD / 3)),
                               (float)(peak * cos(angle + TURN_RAD / 3))};
}

static void balanced_phases_are_a_steady_vector_in_the_rotors_frame_and_back(void **state)
{
    (void)state;
    for (int degrees = 0; degrees < 360; degrees += 7) {
        const double angle = degrees * TURN_RAD / 360;
        const struct svl_phases phases = balanced(5, angle + atan2(4, 3));
        const struct svl_dq vector = svl_park(svl_clarke(phases.u, phases.v), exactly(angle));
        assert_near(vector.d, 3, 1e-5);
        assert_near(vector.q, 4, 1e-5);

        const struct svl_phases back = svl_to_phases((struct svl_dq){3, 4}, exactly(angle));
        assert_near(back.u, phases.u, 1e-5);
        assert_near(back.v, phases.v, 1e-5);
        assert_near(back.w, phases.w, 1e-5);
    }
}

static void a_small_advance_adds_to_the_angle(void **state)
{
    (void)state;
    const struct svl_sincos later = svl_advance(exactly(1), 0.15f);
    assert_near(later.sin, sin(1.15), 3e-5);
    assert_near(later.cos, cos(1.15), 3e-5);
}

static double worst_line_error_v(double peak_v)
{
    double worst_v = 0;
    for (int degrees = 0; degrees < 360; degrees++) {
        const struct svl_phases wanted = balanced(peak_v, degrees * TURN_RAD / 360);
        float duty[3];
        svl_modulate(wanted, LINK_V, duty);
        for (int i = 0; i < 3; i++) {
            assert_near(duty[i], 0.5, 0.5);
        }
        worst_v = fmax(worst_v, fabsf((duty[0] - duty[1]) * LINK_V - (wanted.u - wanted.v)));
        worst_v = fmax(worst_v, fabsf((duty[1] - duty[2]) * LINK_V - (wanted.v - wanted.w)));
    }
    return worst_v;
}

static void line_voltages_are_true_up_to_15_percent_past_sine_modulation(void **state)
{
    (void)state;
    const double sine_limit_v = LINK_V / 2;
    assert_within_percent(svl_voltage_limit_v(LINK_V), 1.1547 * sine_limit_v, 0.001);
    assert_near(worst_line_error_v(0.3 * sine_limit_v), 0, 1e-3);
    assert_near(worst_line_error_v(1.1547 * sine_limit_v), 0, 1e-3);
    assert_near(worst_line_error_v(1.2 * sine_limit_v), sqrt(3) * 1.2 * sine_limit_v - LINK_V,
                1e-3);
}

static void an_empty_link_gives_finite_duties(void **state)
{
    (void)state;
    float duty[3];
    svl_modulate(balanced(0, 0), 0, duty);
    assert_true(duty[0] == 0.5f && duty[1] == 0.5f && duty[2] == 0.5f);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(balanced_phases_are_a_steady_vector_in_the_rotors_frame_and_back),
        cmocka_unit_test(a_small_advance_adds_to_the_angle),
        cmocka_unit_test(line_voltages_are_true_up_to_15_percent_past_sine_modulation),
        cmocka_unit_test(an_empty_link_gives_finite_duties),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
