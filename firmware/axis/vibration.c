#include "firmware/axis/vibration.h"

#include "firmware/base/maths.h"

enum {
    LONGEST_HALF_PERIOD_MS = 25 /* slower swings are a machine's own moves */
};

bool svl_vibration_step(struct svl_vibration *self, const struct svl_protection_settings *settings,
                        float torque_pu)
{
    if (settings->vibration_pu <= 0.0f) {
        return false;
    }
    const float back_pu =
        self->is_falling ? torque_pu - self->extreme_pu : self->extreme_pu - torque_pu;
    const bool turns = back_pu > 2.0f * settings->vibration_pu;
    if (turns || back_pu < 0.0f) {
        self->extreme_pu = torque_pu;
    }
    self->is_falling = self->is_falling != turns;
    self->left_ms = turns ? LONGEST_HALF_PERIOD_MS : self->left_ms - (self->left_ms > 0 ? 1 : 0);
    return svl_persists(&self->lasted_ms, self->left_ms > 0, settings->vibration_s);
}
