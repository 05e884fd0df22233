/* The host's clock, which never jumps. Nothing below host/ reads it. */
#pragma once

#include <stdint.h>
#include <time.h>

#include "firmware/base/timebase.h"

static inline int64_t svl_monotonic_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * SVL_NS_PER_S + now.tv_nsec;
}

/* The date, which may jump. */
static inline int64_t svl_wall_clock_ns(void)
{
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return now.tv_sec * SVL_NS_PER_S + now.tv_nsec;
}
