#include "firmware/tuning/sway.h"

#include "firmware/base/maths.h"

enum {
    HALF_PERIODS = 6,
    SHORTEST_HALF_PERIOD_MS = 5,
    LONGEST_WAIT_MS = 5000,
};

static const float SMOOTHING_GAIN = 0.3f;

/* A half period that is unlike the last one starts the count again. */
static void note_turn(struct svl_sway_finder *self)
{
    const uint32_t half_period_ms = self->extreme_ms - self->turn_ms;
    const float change_ms = fabsf((float)half_period_ms - (float)self->half_period_ms);
    const bool alike = half_period_ms >= SHORTEST_HALF_PERIOD_MS &&
                       change_ms <= 0.2f * (float)half_period_ms + 1.0f;
    self->total_ms = alike ? self->total_ms + half_period_ms : 0;
    self->count = alike ? self->count + 1 : 0;
    self->half_period_ms = half_period_ms;
    self->turn_ms = self->extreme_ms;
    self->falling = !self->falling;
}

float svl_sway_finder_step(struct svl_sway_finder *self, bool commanded, float torque_nm,
                           float least_swing_nm)
{
    if (commanded || !self->armed) {
        *self = (struct svl_sway_finder){
            .armed = commanded, .torque_nm = torque_nm, .extreme_nm = torque_nm};
        return 0.0f;
    }
    self->elapsed_ms++;
    self->torque_nm = svl_lag(self->torque_nm, torque_nm, SMOOTHING_GAIN);
    const float onward_nm = (self->falling ? -1.0f : 1.0f) * (self->torque_nm - self->extreme_nm);
    if (onward_nm < -least_swing_nm) {
        note_turn(self);
    }
    if (onward_nm > 0.0f || onward_nm < -least_swing_nm) {
        self->extreme_nm = self->torque_nm;
        self->extreme_ms = self->elapsed_ms;
    }
    const bool found = self->count >= HALF_PERIODS;
    self->armed = !found && self->elapsed_ms < LONGEST_WAIT_MS;
    return found ? 500.0f * (float)self->count / (float)self->total_ms : 0.0f;
}
