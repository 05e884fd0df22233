#include "firmware/motion/interpolator.h"

#include "firmware/base/timebase.h"

enum {
    LONGEST_BRIDGE_PERIODS = SVL_POSITION_HZ / 10,
    RECOVERY_CYCLES = 48,
    RECOVERY_SHARE = 4, /* a quarter of the difference is made up in each cycle */
};

static int64_t magnitude(int64_t value)
{
    return value < 0 ? -value : value;
}

static void head_for(struct svl_interpolator *self, int64_t goal_counts, uint32_t periods)
{
    if (goal_counts != self->goal_counts) {
        self->goal_counts = goal_counts;
        self->periods_left = periods > 0 ? periods : 1;
    }
}

void svl_interpolator_start(struct svl_interpolator *self, int64_t position_counts)
{
    *self = (struct svl_interpolator){
        .position_counts = position_counts,
        .goal_counts = position_counts,
        .target_counts = position_counts,
    };
}

void svl_interpolator_aim(struct svl_interpolator *self, int64_t target_counts, uint32_t periods)
{
    if (self->bridged_periods == 0) {
        /* Of two steps the smaller, since a target that overtook others makes one too long. */
        const int64_t step = target_counts - self->target_counts;
        self->usual_step_counts =
            magnitude(step) < magnitude(self->last_step_counts) ? step : self->last_step_counts;
        self->last_step_counts = step;
    }
    self->target_counts = target_counts;
    self->bridged_periods = 0;

    const int64_t guess = self->goal_counts + self->usual_step_counts;
    if (self->recovery_cycles > 0) {
        self->recovery_cycles--;
        const int64_t off_by = target_counts - guess;
        target_counts =
            magnitude(off_by) < RECOVERY_SHARE ? target_counts : guess + off_by / RECOVERY_SHARE;
    }
    head_for(self, target_counts, periods);
}

void svl_interpolator_bridge(struct svl_interpolator *self, uint32_t periods)
{
    self->recovery_cycles = RECOVERY_CYCLES;
    if (self->bridged_periods < LONGEST_BRIDGE_PERIODS) {
        self->bridged_periods += periods > 0 ? periods : 1;
        head_for(self, self->goal_counts + self->usual_step_counts, periods);
    }
}

int64_t svl_interpolator_step(struct svl_interpolator *self)
{
    if (self->periods_left > 0) {
        /* Dividing what is left, not the whole, lands on the goal with no remainder. */
        const int64_t left = self->goal_counts - self->position_counts;
        self->position_counts += left == (int32_t)left ? (int32_t)left / (int32_t)self->periods_left
                                                       : left / self->periods_left;
        self->periods_left--;
    }
    return self->position_counts;
}
