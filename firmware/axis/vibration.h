/* Notices an axis that keeps swinging its torque to and fro. One step a ms. */
#pragma once

#include "firmware/base/safety_settings.h"

struct svl_vibration {
    float extreme_pu; /* since the torque last turned */
    bool is_falling;
    uint32_t left_ms; /* for the next turn, if it is to count as the same vibration */
    uint32_t lasted_ms;
};

/* True while swings of the set amplitude, at 20 Hz or more, have gone on for the set time. */
bool svl_vibration_step(struct svl_vibration *self, const struct svl_protection_settings *settings,
                        float torque_pu);
