#include "firmware/io/compare.h"

#include "firmware/base/maths.h"
#include "firmware/base/timebase.h"

enum {
    CLEARANCES_PER_TURN = 8192, /* wider than the hunting of an axis that holds its position */
};

static const float SPEED_GAIN = 0.125f;
static const float NEVER = 2.0f; /* ticks */

void svl_compare_configure(struct svl_compare *self, const struct svl_compare_settings *settings,
                           const int64_t points_counts[SVL_COMPARE_POINTS], int32_t counts_per_turn)
{
    /* With a width of two ticks or more, no tick needs two edges. */
    const float width_us = svl_clamp(1e6f * settings->width_s, 2e6f * SVL_TICK_S, 4e6f);
    self->width_ns = (uint32_t)svl_round(width_us) * SVL_NS_PER_US;
    self->lead_ticks = settings->lead_s * SVL_TICK_HZ;
    self->clear_counts = 2.0f + (float)counts_per_turn / CLEARANCES_PER_TURN;
    for (unsigned i = 0; i < SVL_COMPARE_POINTS; i++) {
        if (self->points[i].position_counts != points_counts[i]) {
            self->points[i] = (struct svl_compare_point){.position_counts = points_counts[i]};
        }
    }
}

/* The share of the coming tick after which the point is reached. */
static float watch(const struct svl_compare *self, struct svl_compare_point *point,
                   int64_t position_counts)
{
    const float here = svl_counts_to_float(position_counts - point->position_counts);
    const float ahead = here + self->speed_counts * self->lead_ticks;
    if (point->side == 0) {
        point->side = (svl_min(here, ahead) > self->clear_counts) -
                      (svl_max(here, ahead) < -self->clear_counts);
        return NEVER;
    }
    const float distance = (float)point->side * ahead;
    const float closing = (float)-point->side * self->speed_counts;
    if (distance > 0.0f && distance >= closing) {
        return NEVER;
    }
    point->side = 0;
    return distance > 0.0f ? distance / closing : 0.0f;
}

struct svl_timed_level svl_compare_tick(struct svl_compare *self, int64_t position_counts,
                                        uint32_t period_ns)
{
    const float moved = svl_counts_to_float(position_counts - self->last_position_counts);
    self->last_position_counts = position_counts;
    self->speed_counts = svl_lag(self->speed_counts, moved, SPEED_GAIN);

    float share = NEVER;
    for (unsigned i = 0; i < SVL_COMPARE_POINTS; i++) {
        share = svl_min(share, watch(self, &self->points[i], position_counts));
    }

    struct svl_timed_level level = {.on = self->left_ns > 0};
    if (share < NEVER) {
        level.flips = !level.on;
        level.delay_ns = (uint16_t)(share * (float)period_ns);
        self->left_ns = level.delay_ns + self->width_ns;
    } else if (level.on && self->left_ns < period_ns) {
        level.flips = true;
        level.delay_ns = (uint16_t)self->left_ns;
    }
    self->left_ns = self->left_ns > period_ns ? self->left_ns - period_ns : 0;
    return level;
}
