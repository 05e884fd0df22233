/* The host's clock, which never jumps. Nothing below host/ reads it. */
#pragma once

#include <stdint.h>
#include <time.h>

#define SVL_NS_PER_MS INT64_C(1000000)
#define SVL_NS_PER_S INT64_C(1000000000)

/* A deadline that does not come. */
#define SVL_NEVER INT64_MAX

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
