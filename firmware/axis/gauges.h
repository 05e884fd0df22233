/* What an axis shows of itself: its output functions, and its signals. */
#pragma once

#include "firmware/axis/axis.h"

/* Each millisecond. */
void svl_gauges_step(struct svl_axis *axis);

/* These two fill in the axis's part of the signals: first what the profile builds on. */
void svl_gauges_observe_motion(const struct svl_axis *axis, struct svl_signals *signals);
void svl_gauges_observe(const struct svl_axis *axis, struct svl_signals *signals);

struct svl_fault_record svl_gauges_moment(const struct svl_axis *axis,
                                          const struct svl_surroundings *surroundings);
