/* The bits of CiA 402's controlword and statusword. */
#pragma once

enum svl_controlword {
    SVL_CONTROL_SWITCH_ON = 1u << 0,
    SVL_CONTROL_ENABLE_VOLTAGE = 1u << 1,
    SVL_CONTROL_NO_QUICK_STOP = 1u << 2,
    SVL_CONTROL_ENABLE_OPERATION = 1u << 3,
    SVL_CONTROL_START = 1u << 4, /* a new set-point, homing, or interpolation */
    SVL_CONTROL_CHANGE_AT_ONCE = 1u << 5,
    SVL_CONTROL_RELATIVE = 1u << 6,
    SVL_CONTROL_FAULT_RESET = 1u << 7,
    SVL_CONTROL_HALT = 1u << 8,
    SVL_CONTROL_BLEND = 1u << 9, /* pass through a set-point that has a successor */
};

enum svl_statusword {
    SVL_STATUS_READY = 1u << 0,
    SVL_STATUS_SWITCHED_ON = 1u << 1,
    SVL_STATUS_ENABLED = 1u << 2,
    SVL_STATUS_FAULT = 1u << 3,
    SVL_STATUS_VOLTAGE = 1u << 4,
    SVL_STATUS_NO_QUICK_STOP = 1u << 5,
    SVL_STATUS_SWITCH_ON_DISABLED = 1u << 6,
    SVL_STATUS_WARNING = 1u << 7,
    SVL_STATUS_REMOTE = 1u << 9,
    SVL_STATUS_TARGET_REACHED = 1u << 10,
    SVL_STATUS_LIMIT = 1u << 11,

    /* What these two mean depends on the mode. */
    SVL_STATUS_ACKNOWLEDGE = 1u << 12,
    SVL_STATUS_SPEED_ZERO = 1u << 12,
    SVL_STATUS_HOMING_ATTAINED = 1u << 12,
    SVL_STATUS_FOLLOWING = 1u << 12,
    SVL_STATUS_FOLLOWING_ERROR = 1u << 13,
    SVL_STATUS_HOMING_ERROR = 1u << 13,
};
