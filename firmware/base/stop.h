/* A way to stop is a method and what follows it, joined with `|`. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum svl_stop {
    SVL_STOP_COAST = 0,
    SVL_STOP_DYNAMIC_BRAKE = 1,
    SVL_STOP_ZERO_SPEED = 2,    /* the speed reference drops to zero */
    SVL_STOP_TORQUE = 3,        /* the same, within the emergency torque */
    SVL_STOP_RAMP = 4,          /* at the deceleration of the order in force */
    SVL_STOP_QUICK_RAMP = 5,    /* at the quick-stop deceleration */
    SVL_STOP_USUAL = 6,         /* for a profile's options: as the axis stops without a profile */
    SVL_STOP_STEEPEST_RAMP = 7, /* at the most deceleration that the master allows */
    SVL_STOP_METHOD_MASK = 0x0F,

    SVL_THEN_FREE = 0x00,
    SVL_THEN_DYNAMIC_BRAKE = 0x10,
    SVL_THEN_HOLD = 0x20, /* in position, with the power on */
    SVL_THEN_MASK = 0xF0,
};

static inline enum svl_stop svl_stop_method(int32_t stop)
{
    return (enum svl_stop)(stop & SVL_STOP_METHOD_MASK);
}

static inline enum svl_stop svl_stop_sequel(int32_t stop)
{
    return (enum svl_stop)(stop & SVL_THEN_MASK);
}

static inline bool svl_stop_needs_power(int32_t stop)
{
    return svl_stop_method(stop) >= SVL_STOP_ZERO_SPEED;
}
