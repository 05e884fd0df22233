/* The host's clock, which never jumps. Nothing below host/ reads it. */
#pragma once

#include <stdint.h>
#include <time.h>

#include "firmware/base/timebase.h"

static inline int64_t svl_clock_ns(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * SVL_NS_PER_S + now.tv_nsec;
}

static inline int64_t svl_monotonic_ns(void)
{
    return svl_clock_ns(CLOCK_MONOTONIC);
}

/* How long this thread has had a core. */
static inline int64_t svl_processor_ns(void)
{
    return svl_clock_ns(CLOCK_THREAD_CPUTIME_ID);
}

/* The date, which may jump. */
static inline int64_t svl_wall_clock_ns(void)
{
    return svl_clock_ns(CLOCK_REALTIME);
}
