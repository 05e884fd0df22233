/* The thermal models, against the time that a first-order lag takes to cross a level. */
#include "firmware/axis/protection.h"
#include "firmware/axis/supply.h"
#include "firmware/base/causes.h"
#include "firmware/base/timebase.h"
#include "tests/support/check.h"

#define RATED_A 2.0f
#define TRIP (1.15 * 1.15)
#define MOTOR_TIME_CONSTANT_S (10 / log(9 / (9 - TRIP))) /* 300% trips in the 10 s that are set */
#define LONGEST_S 400

static const struct svl_axis_config CONFIG = {
    .settings = {.motor = {.rated_current_a = RATED_A, .rated_torque_nm = 1},
                 .protection = {.watch_overload = true, .overload_s = 10}},
    .stage = {.rated_current_a = 2 * RATED_A, .peak_current_a = 6 * RATED_A},
};

static uint64_t carry(struct svl_protection *protection, const struct svl_axis_config *config,
                      double load_pu)
{
    const struct svl_cascade cascade = {
        .current = {.measured_a = {0, (float)(load_pu * RATED_A * sqrt(2))}}};
    const struct svl_feedback feedback = {0};
    return svl_protection_watch_currents(
        protection, &(struct svl_protection_inputs){config, &cascade, &feedback, 0, 300, 25});
}

static double seconds_until(enum svl_cause cause, double load_pu)
{
    struct svl_protection protection = {0};
    int ms = 0;
    while (ms < 1000 * LONGEST_S &&
           (carry(&protection, &CONFIG, load_pu) & svl_cause_if(cause, true)) == 0) {
        ms++;
    }
    return ms * 1e-3;
}

static double crossing_s(double time_constant_s, double final, double level)
{
    return time_constant_s * log(final / (final - level));
}

static void the_motor_trips_on_its_i2t_curve_and_warns_before(void **state)
{
    (void)state;
    const double loads_pu[] = {3, 2, 1.2};
    for (size_t i = 0; i < SVL_COUNT_OF(loads_pu); i++) {
        assert_within_percent(seconds_until(SVL_CAUSE_MOTOR_OVERLOAD, loads_pu[i]),
                              crossing_s(MOTOR_TIME_CONSTANT_S, loads_pu[i] * loads_pu[i], TRIP),
                              0.1);
    }
    assert_within_percent(seconds_until(SVL_CAUSE_MOTOR_OVERLOAD_NEAR, 2),
                          crossing_s(MOTOR_TIME_CONSTANT_S, 4, 0.8 * TRIP), 0.1);
    assert_near(seconds_until(SVL_CAUSE_MOTOR_OVERLOAD, 1.14), LONGEST_S, 0);
}

static void the_stage_heats_by_its_own_rating(void **state)
{
    (void)state;
    assert_within_percent(seconds_until(SVL_CAUSE_STAGE_OVERLOAD, 6), crossing_s(120, 9, TRIP),
                          0.1);
}

static void derating_takes_the_trips_place_until_the_motor_has_cooled(void **state)
{
    (void)state;
    struct svl_axis_config config = CONFIG;
    config.settings.protection.overload_derates = true;
    struct svl_protection protection = {0};
    int ms = 0;
    for (; !protection.derated && ms < 20000; ms++) {
        assert_int_equal(carry(&protection, &config, 3), 0);
    }
    assert_within_percent(ms, 10000, 0.1);
    for (ms = 0; protection.derated && ms < 20000; ms++) {
        carry(&protection, &config, 0);
    }
    assert_within_percent(ms, -1000 * MOTOR_TIME_CONSTANT_S * log(0.8), 0.1);
}

static void the_regen_resistor_is_overloaded_by_the_power_that_it_takes(void **state)
{
    (void)state;
    const struct svl_stage_data stage = {.link_v_per_count = 0.1f,
                                         .link_nominal_v = 310,
                                         .regen_resistance_ohm = 50,
                                         .regen_power_w = 40};
    struct svl_drive_settings settings;
    svl_drive_settings_init(&settings, &stage);
    struct svl_supply supply = {0};
    int ms = 0;
    for (; (supply.causes & svl_cause_if(SVL_CAUSE_REGEN_OVERLOAD, true)) == 0 && ms < 20000;
         ms++) {
        struct svl_sample sample = {0};
        for (int tick = 0; tick < SVL_TICKS_PER_MS; tick++) {
            sample.link_adc = tick == 0 ? 4000 : 3100;
            svl_supply_tick(&supply, &settings, &sample);
        }
        svl_supply_step(&supply, &settings, &sample);
    }
    const double power_w = 400.0 * 400 / 50 / SVL_TICKS_PER_MS;
    assert_within_percent(ms * 1e-3,
                          crossing_s(30, power_w, 40 * settings.supply.regen_usable_share), 0.1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_motor_trips_on_its_i2t_curve_and_warns_before),
        cmocka_unit_test(the_stage_heats_by_its_own_rating),
        cmocka_unit_test(derating_takes_the_trips_place_until_the_motor_has_cooled),
        cmocka_unit_test(the_regen_resistor_is_overloaded_by_the_power_that_it_takes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
