/* What a source of commands wants of an axis. It stands until the source gives another. */
#pragma once

#include "firmware/base/maths.h"
#include "firmware/base/stop.h"

enum svl_order_kind {
    SVL_ORDER_STOP,
    SVL_ORDER_MOVE,   /* to the position, at up to the speed */
    SVL_ORDER_FOLLOW, /* be at the position now; the source moves it in each period */
    SVL_ORDER_SPEED,
    SVL_ORDER_TORQUE,
};

/* A rate or a limit of zero is none. Positions are the axis's own, not counted from the origin. */
struct svl_order {
    enum svl_order_kind kind;
    int32_t stop; /* enum svl_stop */
    int64_t position_counts;
    float speed_rad_s;
    float torque_pu;
    float acceleration_rad_s2;
    float deceleration_rad_s2;
    float quick_deceleration_rad_s2;    /* for SVL_STOP_QUICK_RAMP */
    float steepest_deceleration_rad_s2; /* for SVL_STOP_STEEPEST_RAMP */
    float torque_slope_pu_s;
    bool steps; /* to its value, with no rate of its own; the rates are then for stops alone */
    float speed_offset_rad_s;
    float torque_offset_pu;
    float torque_limit_pu;
    bool final; /* a stop before the power goes off, which need not make up a following error */
    bool ignores_limits; /* of travel; homing minds them for itself */
};

/* Come to rest, if need be, and stay there. */
static inline struct svl_order svl_order_hold(void)
{
    return (struct svl_order){.kind = SVL_ORDER_STOP, .stop = SVL_STOP_RAMP | SVL_THEN_HOLD};
}

/* The acceleration that reaches 1000 rpm in this time. */
static inline float svl_ramp_rad_s2(float s_per_krpm)
{
    return s_per_krpm > 0.0f ? 1000.0f * SVL_RPM / s_per_krpm : 0.0f;
}

static inline struct svl_order svl_order_speed(float speed_rad_s, float up_s_per_krpm,
                                               float down_s_per_krpm)
{
    return (struct svl_order){
        .kind = SVL_ORDER_SPEED,
        .speed_rad_s = speed_rad_s,
        .acceleration_rad_s2 = svl_ramp_rad_s2(up_s_per_krpm),
        .deceleration_rad_s2 = svl_ramp_rad_s2(down_s_per_krpm),
    };
}
