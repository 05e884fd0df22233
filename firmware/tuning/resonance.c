#include "firmware/tuning/resonance.h"

#include "firmware/base/timebase.h"

enum {
    RINGING_HALF_PERIODS = 16,
    FEWEST_FREE_HALF_PERIODS = 3,
    FREE_HALF_PERIODS = 24,                   /* of the ringing, for which the torque is held... */
    LONGEST_HOLD_PERIODS = SVL_SPEED_HZ / 25, /* ...but no longer than this */
    PAUSE_PERIODS = SVL_SPEED_HZ / 20,
};

static const float LOWEST_HZ = 70.0f;
static const float MEAN_GAIN = SVL_TWO_PI * 30.0f * SVL_SPEED_PERIOD_S;

/* A half period that is far from the last one starts the count again, or with `once` ends it. */
static void time_crossings(struct svl_crossings *self, float value, float threshold, bool once)
{
    self->since += 1.0f;
    self->since_zero += 1.0f;
    if ((value > 0.0f) != (self->last_value > 0.0f)) {
        self->since_zero = value / (value - self->last_value);
    }
    self->last_value = value;
    if (self->positive ? value > -threshold : value < threshold) {
        return;
    }
    const float half_period = self->since - self->since_zero;
    const bool regular = fabsf(half_period - self->half_period) < 0.25f * half_period + 0.5f &&
                         half_period < 0.5f * SVL_SPEED_HZ / LOWEST_HZ;
    self->positive = !self->positive;
    self->since = self->since_zero;
    if (once && !regular && self->count >= FEWEST_FREE_HALF_PERIODS) {
        self->half_period = 0.0f;
        return;
    }
    self->total = regular ? self->total + half_period : 0.0f;
    self->count = regular ? self->count + 1 : 0;
    self->half_period = half_period;
}

static void begin_ring_down(struct svl_resonance *self, struct svl_cascade *cascade,
                            const struct svl_cascade_gains *gains)
{
    const float half_period = svl_max(self->crossings.total / (float)self->crossings.count, 1.5f);
    self->band_gains = svl_band_gains(0.4f / half_period, 1.5f, 1.0f);
    self->band = (struct svl_band_pass){.low = cascade->speed.speed_rad_s};
    self->periods_left =
        (uint32_t)svl_round(svl_min(FREE_HALF_PERIODS * half_period, LONGEST_HOLD_PERIODS));
    self->skipped_periods = (uint32_t)svl_round(3.0f * half_period);
    self->amplitude_rad_s = 0.0f;
    self->crossings = (struct svl_crossings){0};
    self->ringing_down = true;
    cascade->injection.sets_current = true;
    cascade->injection.current_a =
        (struct svl_dq){cascade->current.reference_a.d, self->mean_nm * gains->current_a_per_nm};
}

static float ring_down(struct svl_resonance *self, struct svl_cascade *cascade)
{
    const float swing_rad_s =
        svl_band_pass_step(&self->band, &self->band_gains, cascade->speed.speed_rad_s);
    if (self->skipped_periods > 0) {
        self->skipped_periods--;
    } else {
        self->amplitude_rad_s = svl_max(self->amplitude_rad_s, fabsf(swing_rad_s));
        time_crossings(&self->crossings, swing_rad_s, 0.2f * self->amplitude_rad_s, true);
    }
    if (--self->periods_left > 0) {
        return 0.0f;
    }
    const struct svl_crossings found = self->crossings;
    svl_resonance_rest(self, cascade);
    self->periods_left = PAUSE_PERIODS;
    return found.count >= FEWEST_FREE_HALF_PERIODS
               ? 0.5f * SVL_SPEED_HZ * (float)found.count / found.total
               : 0.0f;
}

float svl_resonance_step(struct svl_resonance *self, struct svl_cascade *cascade,
                         const struct svl_cascade_gains *gains, float threshold_nm)
{
    if (self->ringing_down) {
        return ring_down(self, cascade);
    }
    self->mean_nm = svl_lag(self->mean_nm, cascade->speed.torque_nm, MEAN_GAIN);
    if (self->periods_left > 0) {
        self->periods_left--;
        return 0.0f;
    }
    time_crossings(&self->crossings, cascade->speed.torque_nm - self->mean_nm, threshold_nm, false);
    if (self->crossings.count >= RINGING_HALF_PERIODS) {
        begin_ring_down(self, cascade, gains);
    }
    return 0.0f;
}

void svl_resonance_rest(struct svl_resonance *self, struct svl_cascade *cascade)
{
    if (self->ringing_down) {
        cascade->injection.sets_current = false;
    }
    *self = (struct svl_resonance){.mean_nm = self->mean_nm};
}
