/* Where an axis may go: its limit switches and its soft limits. */
#pragma once

#include "firmware/axis/axis.h"

/* Each millisecond: brings the axis's travel up to date, and returns the causes that are present.
 */
uint64_t svl_watch_travel(struct svl_axis *axis);
