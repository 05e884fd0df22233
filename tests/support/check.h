/* cmocka, with assertions for measurements and a seeded source of random numbers. */
#pragma once

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define TURN_RAD 6.283185307179586
#define RPM (TURN_RAD / 60)

#define assert_near(value, expected, tolerance)                                                    \
    check_near(value, expected, tolerance, #value, __FILE__, __LINE__)
#define assert_within_percent(value, expected, percent)                                            \
    check_near(value, expected, fabs((double)(expected)) * (percent) / 100, #value, __FILE__,      \
               __LINE__)

static inline void check_near(double value, double expected, double tolerance, const char *text,
                              const char *file, int line)
{
    if (!(fabs(value - expected) <= tolerance)) {
        print_error("%s is %.9g, not %.9g within %.3g\n", text, value, expected, tolerance);
        _fail(file, line);
    }
}

/* From 0 up to 1. Knuth's MMIX generator, so that a seed means the same everywhere. */
static inline double random_share(uint64_t *seed)
{
    *seed = *seed * 6364136223846793005u + 1442695040888963407u;
    return ldexp((double)(*seed >> 11), -53);
}

/* Both ends are included. */
static inline int64_t random_integer(uint64_t *seed, int64_t low, int64_t high)
{
    return low + (int64_t)(random_share(seed) * (double)(high - low + 1));
}

/* Each decade is as likely as the next. */
static inline double random_magnitude(uint64_t *seed, double low, double high)
{
    return low * pow(high / low, random_share(seed));
}
