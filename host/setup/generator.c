#include "host/setup/generator.h"

#include "host/words/names.h"

const char *const svl_pulse_formats[] = {
    [SVL_PULSE_AND_DIRECTION] = "pulse-direction",
    [SVL_PULSE_UP_AND_DOWN] = "cw-ccw",
    [SVL_PULSE_QUADRATURE] = "quadrature",
    NULL,
};

static void apply_pulses(struct svl_generator *generator, const struct svl_signal *signal)
{
    svl_generator_send(generator, (struct svl_pulse_train){
                                      .count = (int64_t)signal->fields[0],
                                      .rate_hz = (uint32_t)signal->fields[1],
                                      .reversals = (uint32_t)signal->fields[2],
                                      .format = signal->format,
                                  });
}

const struct svl_signal_kind svl_signal_pulses = {
    .name = "pulse",
    .keys = (const char *const[]){"count", "rate_hz", "reversals", "format", NULL},
    .fields = {{"count", -1e15, 1e15, true, false},
               {"rate_hz", 1, SVL_FASTEST_PULSES_HZ, true, false},
               {"reversals", 0, 1e9, true, true}},
    .setting = offsetof(struct svl_axis_settings, pulses.format),
    .apply = apply_pulses,
};

static void apply_analog(struct svl_generator *generator, const struct svl_signal *signal)
{
    svl_generator_set_voltage(generator, (float)signal->fields[0]);
}

const struct svl_signal_kind svl_signal_analog = {
    .name = "analog",
    .keys = (const char *const[]){"volts", NULL},
    .fields = {{"volts", -12, 12, false, false}},
    .setting = offsetof(struct svl_axis_settings, analog.speed_rad_s_per_v),
    .apply = apply_analog,
};

static void apply_pwm(struct svl_generator *generator, const struct svl_signal *signal)
{
    svl_generator_set_duty(generator, (float)(signal->fields[0] / 100));
}

const struct svl_signal_kind svl_signal_pwm = {
    .name = "PWM",
    .keys = (const char *const[]){"duty_pct", NULL},
    .fields = {{"duty_pct", 0, 100, false, false}},
    .setting = offsetof(struct svl_axis_settings, pwm.full_speed_rad_s),
    .apply = apply_pwm,
};

bool svl_signal_check_model(const struct svl_signal_kind *kind, const struct svl_model *model,
                            struct svl_error *error)
{
    return svl_key_of_member(model, SVL_AREA_AXIS, kind->setting) != NULL ||
           svl_fail(error, "the model %s has no %s input", model->name, kind->name);
}
