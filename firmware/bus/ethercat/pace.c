#include "firmware/bus/ethercat/pace.h"

#include <string.h>

enum {
    COST_OF_A_MISS = 3,
    GAPS_BETWEEN_LINES = 1000,
    LARGEST_TRIM_NS = SVL_TICK_NS / 100,
};

uint32_t svl_cycle_meter_add(struct svl_cycle_meter *self, uint16_t periods)
{
    memmove(self->intervals + 1, self->intervals, sizeof self->intervals - sizeof periods);
    self->intervals[0] = periods;
    self->count += self->count < SVL_METERED_INTERVALS;

    /* The least that half of them do not exceed. */
    uint16_t median = UINT16_MAX;
    for (size_t i = 0; i < self->count; i++) {
        size_t within = 0;
        for (size_t j = 0; j < self->count; j++) {
            within += self->intervals[j] <= self->intervals[i];
        }
        if (2 * within >= self->count && self->intervals[i] < median) {
            median = self->intervals[i];
        }
    }
    return median;
}

/* A desktop master is often late, so only the first gap, much longer ones and a few more get a
 * line. */
static void forgive(struct svl_punctuality *self, uint32_t gap_periods, struct svl_events *events)
{
    self->forgiven_gaps++;
    const bool is_notable = gap_periods >= 2 * self->logged_periods;
    if (is_notable || self->forgiven_gaps % GAPS_BETWEEN_LINES == 0) {
        self->logged_periods = is_notable ? gap_periods : self->logged_periods;
        const int32_t cycles = (int32_t)self->missed_in_a_row;
        svl_events_post(
            events,
            (struct svl_event){SVL_EVENT_MASTER_LATE, 0, {cycles, (int32_t)self->forgiven_gaps}});
    }
}

bool svl_punctuality_step(struct svl_punctuality *self, bool missed, uint32_t cycle_periods,
                          int32_t limit, struct svl_events *events)
{
    self->missed_in_a_row += missed;
    self->missed_cycles += missed;
    const uint32_t gap_periods = self->missed_in_a_row * cycle_periods;
    if (missed) {
        if (gap_periods > self->allowance_periods && self->error_count <= limit) {
            self->error_count += COST_OF_A_MISS;
        }
        return limit == 0 || self->error_count <= limit;
    }
    if (gap_periods > 0 && gap_periods <= self->allowance_periods) {
        forgive(self, gap_periods, events);
    }
    self->missed_in_a_row = 0;
    self->error_count -= self->error_count > 0;
    return true;
}

int32_t svl_phase_error_ns(uint32_t tick, uint32_t sync0_age_ns)
{
    const uint32_t ticks_to_period = (0 - tick) % SVL_TICKS_PER_PERIOD;
    const int32_t error_ns =
        SVL_TICK_NS / 2 - (int32_t)(ticks_to_period * SVL_TICK_NS + sync0_age_ns);
    return error_ns < -SVL_PERIOD_NS / 2 ? error_ns + SVL_PERIOD_NS : error_ns;
}

int16_t svl_phase_trim_ns(int32_t error_ns)
{
    if (error_ns > LARGEST_TRIM_NS) {
        return LARGEST_TRIM_NS;
    }
    return (int16_t)(error_ns < -LARGEST_TRIM_NS ? -LARGEST_TRIM_NS : error_ns);
}
