#include "firmware/motion/analog_command.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

void svl_analog_command_step(struct svl_analog_command *self,
                             const struct svl_axis_settings *settings,
                             const struct svl_sample *sample)
{
    self->input_v = svl_lag(self->input_v, (float)sample->analog_adc * SVL_ANALOG_V_PER_COUNT,
                            svl_lag_gain(settings->analog.filter_s, SVL_SEQUENCE_PERIOD_S));
    self->duty = svl_lag(self->duty, (float)sample->pwm_duty / SVL_FULL_DUTY,
                         svl_lag_gain(settings->pwm.filter_s, SVL_SEQUENCE_PERIOD_S));
}

static float outside(float value, float dead_band)
{
    return fabsf(value) > dead_band ? value : 0.0f;
}

static float command(const struct svl_analog_command *self,
                     const struct svl_axis_settings *settings, enum svl_source source, float per_v,
                     float at_full_duty)
{
    const struct svl_analog_settings *analog = &settings->analog;
    if (source == SVL_SOURCE_ANALOG) {
        return per_v *
               outside(self->input_v - analog->offset_v - analog->drift_v, analog->dead_band_v);
    }
    if (source == SVL_SOURCE_PWM) {
        return at_full_duty * outside(self->duty - settings->pwm.offset, settings->pwm.dead_band);
    }
    return 0.0f;
}

float svl_analog_speed_rad_s(const struct svl_analog_command *self,
                             const struct svl_axis_settings *settings, enum svl_source source)
{
    return command(self, settings, source, settings->analog.speed_rad_s_per_v,
                   settings->pwm.full_speed_rad_s);
}

float svl_analog_torque_pu(const struct svl_analog_command *self,
                           const struct svl_axis_settings *settings, enum svl_source source)
{
    return command(self, settings, source, settings->analog.torque_pu_per_v,
                   settings->pwm.full_torque_pu);
}
