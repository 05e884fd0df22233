/*
 * A chip's local time: a crystal with an error of its own, and the loop that steers it after the
 * times that the master sends. The local time is a straight line through its last correction.
 */
#pragma once

#include <stdint.h>

struct svl_local_clock {
    int64_t anchor_ns; /* machine time */
    uint64_t local_at_anchor_ns;
    int32_t crystal_ppb;
    int32_t steering_ppb;
};

uint64_t svl_local_clock_read(const struct svl_local_clock *self, int64_t time_ns);

/* The machine time that passes while this clock moves on by so much. */
int64_t svl_local_clock_duration_ns(const struct svl_local_clock *self, int64_t local_ns);

/* One step of the loop, for a clock found to be this far ahead. It slews, and never jumps. */
void svl_local_clock_steer(struct svl_local_clock *self, int64_t time_ns, int32_t ahead_ns);

/* Forget what the loop has learnt. */
void svl_local_clock_release(struct svl_local_clock *self, int64_t time_ns);
