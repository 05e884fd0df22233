/*
 * The rhythm of the bus, as the ticks see it: how long a cycle is where no SYNC0 says so, whether
 * the master keeps up where it does, and how to move the ticks into step with it.
 */
#pragma once

#include "firmware/base/events.h"
#include "firmware/base/timebase.h"

enum {
    SVL_PERIOD_NS = 1000000000 / SVL_POSITION_HZ, /* a period is one of the position loop */
    SVL_TICKS_PER_PERIOD = SVL_TICK_HZ / SVL_POSITION_HZ,
    SVL_PERIODS_PER_MS = SVL_POSITION_HZ / 1000,
    SVL_METERED_INTERVALS = 5,
};

/* The median of the last few intervals between frames, which one late frame does not move. */
struct svl_cycle_meter {
    uint16_t intervals[SVL_METERED_INTERVALS];
    uint8_t count;
};

/* Returns the estimate, in periods. */
uint32_t svl_cycle_meter_add(struct svl_cycle_meter *self, uint16_t periods);

/* Counts the SYNC0 pulses that come without new outputs, as object 10F1h does. */
struct svl_punctuality {
    uint32_t allowance_periods;
    uint32_t missed_in_a_row;
    int32_t error_count;
    uint32_t missed_cycles;
    uint32_t forgiven_gaps;
    uint32_t logged_periods; /* the longest gap in the log */
};

/* At each pulse in OP. False once the count has passed a limit other than 0. */
bool svl_punctuality_step(struct svl_punctuality *self, bool missed, uint32_t cycle_periods,
                          int32_t limit, struct svl_events *events);

/* How much later the ticks must come, for each period to start half a tick after SYNC0. */
int32_t svl_phase_error_ns(uint32_t tick, uint32_t sync0_age_ns);

/* The part of it to make good in one tick. */
int16_t svl_phase_trim_ns(int32_t error_ns);
