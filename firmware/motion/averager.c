#include "firmware/motion/averager.h"

#include "firmware/base/maths.h"

void svl_averager_restart(struct svl_averager *self, int32_t length)
{
    self->length = length;
    self->next = 0;
    self->is_full = false;
    self->batch_counts = 0;
    self->carry_counts = 0.0f;
    self->window_counts = 0;
    self->held_count_periods = 0;
}

float svl_averager_step(struct svl_averager *self, float step_counts)
{
    if (self->length <= 1) {
        return step_counts;
    }
    /* Whole counts make the sums exact, so that both return to zero at rest. */
    const int32_t whole = svl_round(step_counts + self->carry_counts);
    self->carry_counts = svl_clamp(self->carry_counts + step_counts - (float)whole, -0.49f, 0.49f);

    const uint32_t batch = self->length > SVL_AVERAGER_SLOTS ? SVL_AVERAGER_BATCH : 1;
    const uint32_t slot = (uint32_t)self->next / batch;
    self->batch_counts += whole;
    self->next++;
    if (((uint32_t)self->next & (batch - 1)) == 0) {
        self->window_counts -= self->is_full ? self->steps_counts[slot] : 0;
        self->window_counts += self->batch_counts;
        self->steps_counts[slot] = self->batch_counts;
        self->batch_counts = 0;
    }
    if (self->next == self->length) {
        self->next = 0;
        self->is_full = true;
    }
    self->held_count_periods += (int64_t)whole * self->length - self->window_counts;
    return svl_counts_to_float(self->window_counts) / (float)self->length;
}

int32_t svl_averager_held_counts(const struct svl_averager *self)
{
    return self->length > 1
               ? svl_round(svl_counts_to_float(self->held_count_periods) / (float)self->length)
               : 0;
}
