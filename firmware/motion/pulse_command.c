#include "firmware/motion/pulse_command.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

void svl_pulse_command_step(struct svl_pulse_command *self, float display_filter_s)
{
    self->rate_hz = (float)self->recent * SVL_SEQUENCE_HZ;
    self->recent = 0;
    self->display_hz = svl_lag(self->display_hz, self->rate_hz,
                               svl_lag_gain(display_filter_s, SVL_SEQUENCE_PERIOD_S));
}
