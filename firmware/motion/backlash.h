/*
 * Backlash compensation: after a move one way, the shaft is ahead of the load by the play. This
 * keeps that lead, which the owner takes from the shaft's position to get the load's.
 */
#pragma once

#include "firmware/base/maths.h"

struct svl_backlash {
    bool taken_up; /* the last move went the way that is compensated */
    float lead_counts;
    int32_t whole_counts;
};

/* `direction` is positive while the command moves that way. Returns by how much the lead grew. */
static inline int32_t svl_backlash_step(struct svl_backlash *self, float direction,
                                        float play_counts, float gain)
{
    self->taken_up = direction != 0.0f ? direction > 0.0f : self->taken_up;
    const float wanted_counts = self->taken_up ? play_counts : 0.0f;
    const float lead_counts = svl_lag(self->lead_counts, wanted_counts, gain);
    /* A long lag stalls short of a large play, where a float cannot hold its step. */
    self->lead_counts = lead_counts == self->lead_counts ? wanted_counts : lead_counts;
    const int32_t before = self->whole_counts;
    self->whole_counts = svl_round(self->lead_counts);
    return self->whole_counts - before;
}
