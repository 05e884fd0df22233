/* A position command that comes as pulses, through the gear. No count is lost, whatever the ratio.
 */
#pragma once

#include <stdbool.h>

#include "firmware/base/signal_settings.h"
#include "firmware/motion/gear.h"

struct svl_pulse_command {
    int32_t total;  /* of all that came, followed or not; it wraps */
    int32_t recent; /* since the last millisecond */
    float rate_hz;
    float display_hz;
    int32_t gear_remainder;
    uint16_t last_count;
    bool has_count;
};

/* Each period of the position loop: the pulses since the last, from the board's counter. */
static inline int32_t svl_pulse_command_take(struct svl_pulse_command *self,
                                             const struct svl_pulse_settings *settings,
                                             uint16_t count)
{
    const int32_t counted = self->has_count ? (int16_t)(count - self->last_count) : 0;
    const int32_t pulses = settings->inverted ? -counted : counted;
    self->last_count = count;
    self->has_count = true;
    self->total = (int32_t)((uint32_t)self->total + (uint32_t)pulses);
    self->recent += pulses;
    return pulses;
}

/* Each millisecond. */
void svl_pulse_command_step(struct svl_pulse_command *self, float display_filter_s);
