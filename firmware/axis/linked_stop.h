/*
 * Two axes that carry one beam. When one has a fault, the other must not drive on and twist the
 * beam: it goes off too, at once or after following the first to rest, until the fault is reset.
 */
#pragma once

#include "firmware/axis/axis.h"

struct svl_linked_stop {
    int64_t offset_counts; /* from the other axis's position, as it was at the fault */
};

/* The number of the other axis, or -1 unless the settings name this one and exactly one more. */
int svl_linked_axis(const struct svl_linked_stop_settings *settings, unsigned own,
                    unsigned axis_count);

/* Each millisecond, before the axis's own step. `other` is NULL if there is none. */
void svl_linked_stop_step(struct svl_linked_stop *self, struct svl_axis *axis,
                          const struct svl_axis *other);

/* Each period of the position loop, while the axis is led. */
void svl_linked_stop_lead(const struct svl_linked_stop *self, struct svl_axis *axis,
                          const struct svl_axis *other);
