/*
 * Follows cyclic targets, each spread evenly over the position-loop periods of one bus cycle.
 *
 * Where a target fails to come, it goes on at the same speed. When targets come again they may be
 * behind that guess, or bunched, so it closes in on them over some cycles and does not jump.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct svl_interpolator {
    int64_t position_counts;
    int64_t goal_counts; /* for the end of this cycle */
    uint32_t periods_left;

    int64_t target_counts; /* the last that came */
    int64_t last_step_counts;
    int64_t usual_step_counts;
    uint32_t bridged_periods;
    uint32_t recovery_cycles;
};

void svl_interpolator_start(struct svl_interpolator *self, int64_t position_counts);

/* At the start of each cycle, one of these two. */
void svl_interpolator_aim(struct svl_interpolator *self, int64_t target_counts, uint32_t periods);
void svl_interpolator_bridge(struct svl_interpolator *self, uint32_t periods);

int64_t svl_interpolator_step(struct svl_interpolator *self);
