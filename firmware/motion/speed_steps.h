/* Runs the table of speed steps. One step a millisecond; zero the struct to start afresh. */
#pragma once

#include "firmware/base/settings.h"

struct svl_speed_steps {
    int32_t current;
    uint32_t elapsed_ms;
    bool finished;
};

/* The speed to aim for now. */
float svl_speed_steps_step(struct svl_speed_steps *self,
                           const struct svl_speed_step_settings *settings, int32_t selected);
