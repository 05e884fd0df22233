/* Speed and torque commands that come as a voltage or as a duty. One step a millisecond. */
#pragma once

#include "firmware/base/settings.h"

struct svl_analog_command {
    float input_v; /* filtered */
    float duty;
};

void svl_analog_command_step(struct svl_analog_command *self,
                             const struct svl_axis_settings *settings,
                             const struct svl_sample *sample);

/* Each is zero for a source that is neither the analog nor the PWM input. */
float svl_analog_speed_rad_s(const struct svl_analog_command *self,
                             const struct svl_axis_settings *settings, enum svl_source source);
float svl_analog_torque_pu(const struct svl_analog_command *self,
                           const struct svl_axis_settings *settings, enum svl_source source);
