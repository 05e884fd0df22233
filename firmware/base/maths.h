/* Single-precision helpers that are cheap in a tick. */
#pragma once

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#define SVL_TWO_PI 6.28318530718f
#define SVL_SQRT2 1.41421356237f
#define SVL_SQRT3 1.73205080757f
#define SVL_RPM (SVL_TWO_PI / 60.0f) /* one revolution a minute, in rad/s */

#define SVL_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* fminf and fmaxf are library calls on most targets, because of their rules for NaN. */
static inline float svl_min(float a, float b)
{
    return a < b ? a : b;
}

static inline float svl_max(float a, float b)
{
    return a > b ? a : b;
}

static inline float svl_clamp(float value, float low, float high)
{
    return svl_min(svl_max(value, low), high);
}

#if defined(__arm__) && defined(__ARM_FP)
/* This FPU has no minimum or maximum, but its conversions saturate, and make the quickest clamps.
 */
static inline float svl_clamp_to_share(float value)
{
    __asm__("vcvt.u32.f32 %0, %0, #32\n vcvt.f32.u32 %0, %0, #32" : "+t"(value));
    return value;
}

static inline float svl_clamp_to_unit(float value)
{
    __asm__("vcvt.s32.f32 %0, %0, #31\n vcvt.f32.s32 %0, %0, #31" : "+t"(value));
    return value;
}

static inline int32_t svl_truncate(float value)
{
    __asm__("vcvt.s32.f32 %0, %0" : "+t"(value));
    return (union {
               float bits;
               int32_t whole;
           }){value}
        .whole;
}
#else
static inline float svl_clamp_to_share(float value)
{
    return svl_clamp(value, 0.0f, 1.0f);
}

static inline float svl_clamp_to_unit(float value)
{
    return svl_clamp(value, -1.0f, 1.0f);
}

static inline int32_t svl_truncate(float value)
{
    const float largest = 2147483520.0f;
    return (int32_t)svl_clamp(value, -largest, largest);
}
#endif

/* The nearest integer; a value out of range gives the nearest end of the range. */
static inline int32_t svl_round(float value)
{
    /* With a whole half, the sum would itself round odd numbers above 2^23 up. */
    const float nearly_half = 0.49999997f;
    return svl_truncate(value + copysignf(nearly_half, value));
}

/* A difference of positions as a float. The usual case avoids a library call on 32-bit targets. */
static inline float svl_counts_to_float(int64_t counts)
{
    return counts == (int32_t)counts ? (float)(int32_t)counts : (float)counts;
}

struct svl_sincos {
    float sin;
    float cos;
};

/* Sine and cosine of a phase, where 2^32 is one turn. The error is below 1e-6. */
static inline struct svl_sincos svl_sincos(uint32_t phase)
{
    /* Taylor series about the nearest half turn, where both functions only change sign. */
    const uint32_t half_turns = (phase + 0x40000000u) & 0x80000000u;
    const float sign = half_turns != 0 ? -1.0f : 1.0f;
    const float x = (float)(int32_t)(phase - half_turns) * (SVL_TWO_PI / 4294967296.0f);
    const float x2 = x * x;
    const float x4 = x2 * x2;
    const float sin_high =
        (1.0f / 120 - x2 * (1.0f / 5040)) + x4 * (1.0f / 362880 - x2 * (1.0f / 39916800.0f));
    const float cos_high =
        (1.0f / 24 - x2 * (1.0f / 720)) + x4 * (1.0f / 40320 - x2 * (1.0f / 3628800));
    return (struct svl_sincos){
        .sin = sign * x * ((1.0f - x2 * (1.0f / 6)) + x4 * sin_high),
        .cos = sign * ((1.0f - x2 * 0.5f) + x4 * cos_high),
    };
}

/* The share of the error that a first-order lag removes in one period. 1 means no lag. */
static inline float svl_lag_gain(float time_constant_s, float period_s)
{
    return period_s / (svl_max(time_constant_s, 0.0f) + period_s);
}

/* A running sum that keeps the part of each term which is too small for the total's precision. */
struct svl_sum {
    float value;
    float carry;
};

static inline void svl_sum_add(struct svl_sum *self, float term)
{
    const float whole = term + self->carry;
    const float total = self->value + whole;
    self->carry = whole - (total - self->value);
    self->value = total;
}

/* One step of a first-order lag. It lands on its input, so it never decays into slow denormals. */
static inline float svl_lag(float state, float input, float gain)
{
    const float error = input - state;
    return fabsf(error) < 1e-12f ? input : state + gain * error;
}

/* The same, for time constants of minutes. */
static inline void svl_slow_lag(struct svl_sum *state, float input, float gain)
{
    const float error = input - state->value;
    if (fabsf(error) > 1e-9f) {
        svl_sum_add(state, gain * error);
    }
}

/* Division that rounds down, for a positive divisor. Short numbers avoid a library call. */
static inline int64_t svl_floor_divide(int64_t dividend, int64_t divisor)
{
    if (dividend == (int32_t)dividend && divisor == (int32_t)divisor) {
        return (int32_t)dividend / (int32_t)divisor -
               ((int32_t)dividend % (int32_t)divisor < 0 ? 1 : 0);
    }
    return dividend / divisor - (dividend % divisor < 0 ? 1 : 0);
}

/* Counts how long a condition has held without a break, and says when that is long enough. */
static inline bool svl_persists(uint32_t *held_ms, bool condition, float time_s)
{
    *held_ms = condition ? *held_ms + (*held_ms < UINT32_MAX ? 1 : 0) : 0;
    return condition && (float)*held_ms + 0.5f >= time_s * 1000.0f;
}

#define SVL_BIT(number) (1u << (number))
