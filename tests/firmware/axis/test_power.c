#include "firmware/axis/power.h"

#include "tests/support/check.h"

enum {
    NEVER = 10000
};

static const struct svl_axis_settings SETTINGS = {
    .operation = {.start_delay_s = 0.03f},
    .stop = {.standstill_rad_s = 1},
    .brake = {.release_s = 0.25f, .engage_s = 0.15f, .engage_rad_s = 3, .engage_latest_s = 0.5f},
};

struct sequence {
    struct svl_power power;
    struct svl_power_inputs inputs;
};

static int ms_until(struct sequence *self, enum svl_axis_state state)
{
    int ms = 0;
    for (; ms < NEVER && self->power.state != state; ms++) {
        svl_power_step(&self->power, &self->inputs);
        assert_false(self->power.dynamic_brake && svl_power_is_on(&self->power));
    }
    return ms;
}

static int ms_until_braked(struct sequence *self)
{
    int ms = 0;
    for (; ms < NEVER && self->power.brake_released; ms++) {
        svl_power_step(&self->power, &self->inputs);
    }
    return ms;
}

static struct sequence disabled_at(float speed_rad_s, int32_t stop, bool has_brake)
{
    return (struct sequence){
        {.state = SVL_AXIS_RUNNING, .brake_released = true},
        {.settings = &SETTINGS, .stop = stop, .has_brake = has_brake, .speed_rad_s = speed_rad_s},
    };
}

static void the_start_waits_for_the_delay_and_for_the_sensors(void **state)
{
    (void)state;
    struct sequence self = {.inputs = {.settings = &SETTINGS, .wanted = true}};
    assert_int_equal(ms_until(&self, SVL_AXIS_OFF), NEVER);
    self = (struct sequence){.inputs = {.settings = &SETTINGS, .calibrated = true}};
    assert_int_equal(ms_until(&self, SVL_AXIS_OFF), 30);
}

static void the_brake_opens_under_power_and_commands_wait_for_it(void **state)
{
    (void)state;
    struct sequence self = {{.state = SVL_AXIS_OFF},
                            {.settings = &SETTINGS, .wanted = true, .has_brake = true}};
    assert_int_equal(ms_until(&self, SVL_AXIS_ENERGISING), 1);
    assert_true(svl_power_is_on(&self.power) && !self.power.brake_released);
    ms_until(&self, SVL_AXIS_RELEASING);
    assert_true(self.power.brake_released);
    assert_int_equal(ms_until(&self, SVL_AXIS_RUNNING), 250);
}

static void at_rest_the_power_holds_the_load_until_the_brake_has_closed(void **state)
{
    (void)state;
    struct sequence self = disabled_at(0, SVL_STOP_COAST, true);
    assert_int_equal(ms_until_braked(&self), 1);
    assert_true(svl_power_is_on(&self.power));
    assert_int_equal(ms_until(&self, SVL_AXIS_OFF), 150);
}

static void a_turning_motor_is_braked_once_it_is_slow_or_the_time_is_up(void **state)
{
    (void)state;
    struct sequence self = disabled_at(100, SVL_STOP_COAST, true);
    ms_until(&self, SVL_AXIS_COASTING);
    struct sequence slowing = self;
    assert_int_equal(ms_until_braked(&self), 500);
    slowing.inputs.speed_rad_s = 2.9f;
    assert_int_equal(ms_until_braked(&slowing), 1);
}

static void a_ramp_is_not_cut_short_by_the_brake(void **state)
{
    (void)state;
    struct sequence self = disabled_at(100, SVL_STOP_RAMP, true);
    assert_int_equal(ms_until_braked(&self), NEVER);
    assert_int_equal(self.power.state, SVL_AXIS_STOPPING);
}

static void a_cut_takes_the_power_off_at_once_from_any_state(void **state)
{
    (void)state;
    for (enum svl_axis_state from = SVL_AXIS_ENERGISING; from <= SVL_AXIS_ENGAGING; from++) {
        struct sequence self = disabled_at(0, SVL_STOP_ZERO_SPEED, true);
        self.power.state = from;
        self.inputs.must_cut = true;
        assert_int_equal(ms_until(&self, SVL_AXIS_OFF), 1);
        assert_false(self.power.brake_released);
    }
}

static void the_dynamic_brake_acts_while_turning_or_after_as_the_stop_says(void **state)
{
    (void)state;
    const struct {
        int32_t stop;
        enum svl_axis_state turning;
        bool while_turning;
        bool at_rest;
    } stops[] = {
        {SVL_STOP_COAST | SVL_THEN_FREE, SVL_AXIS_COASTING, false, false},
        {SVL_STOP_COAST | SVL_THEN_DYNAMIC_BRAKE, SVL_AXIS_COASTING, false, true},
        {SVL_STOP_DYNAMIC_BRAKE | SVL_THEN_FREE, SVL_AXIS_COASTING, true, false},
        {SVL_STOP_ZERO_SPEED | SVL_THEN_DYNAMIC_BRAKE, SVL_AXIS_STOPPING, false, true},
    };
    for (size_t i = 0; i < sizeof stops / sizeof *stops; i++) {
        struct sequence self = disabled_at(100, stops[i].stop, false);
        assert_int_equal(ms_until(&self, stops[i].turning), 1);
        assert_int_equal(self.power.dynamic_brake, stops[i].while_turning);
        self.inputs.speed_rad_s = 0;
        self.inputs.reference_at_rest = true;
        assert_in_range(ms_until(&self, SVL_AXIS_OFF), 1, 20);
        assert_int_equal(self.power.dynamic_brake, stops[i].at_rest);
    }
}

static void a_stop_that_a_load_keeps_from_ending_is_given_up(void **state)
{
    (void)state;
    struct sequence self = disabled_at(100, SVL_STOP_ZERO_SPEED, false);
    self.inputs.reference_at_rest = true;
    assert_true(ms_until(&self, SVL_AXIS_COASTING) < NEVER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_start_waits_for_the_delay_and_for_the_sensors),
        cmocka_unit_test(the_brake_opens_under_power_and_commands_wait_for_it),
        cmocka_unit_test(at_rest_the_power_holds_the_load_until_the_brake_has_closed),
        cmocka_unit_test(a_turning_motor_is_braked_once_it_is_slow_or_the_time_is_up),
        cmocka_unit_test(a_ramp_is_not_cut_short_by_the_brake),
        cmocka_unit_test(a_cut_takes_the_power_off_at_once_from_any_state),
        cmocka_unit_test(the_dynamic_brake_acts_while_turning_or_after_as_the_stop_says),
        cmocka_unit_test(a_stop_that_a_load_keeps_from_ending_is_given_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
