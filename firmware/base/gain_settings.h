/* The gains of the loops, and field weakening. See settings.h for the units. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What feeds a loop forward. */
enum svl_feedforward {
    SVL_FEEDFORWARD_BOTH, /* the command's own rate through gain and filter, and the offset as is */
    SVL_FEEDFORWARD_NONE,
    SVL_FEEDFORWARD_INTERNAL,
    SVL_FEEDFORWARD_OFFSET, /* the master's, through gain and filter */
};

struct svl_gain_settings {
    int32_t automatic; /* a mask: the groups of the model's table of levels that the level sets */
    int32_t custom_groups;
    int32_t level;
    bool level_locks; /* what the level sets cannot be written */
    float current_bandwidth_rad_s;
    float current_filter_s;
    float speed_rad_s;          /* the speed loop's crossover, if the inertia ratio is right */
    float speed_integral_s;     /* 0: no integral action */
    bool without_integral;      /* the same, where a vendor says it with the longest time */
    float speed_command_weight; /* in the proportional part; 1 is a plain PI */
    float speed_filter_hz;      /* from 4 kHz up, no filter */
    float torque_filter_s;
    float position_per_s;
    float bias_rad_s;    /* added to the speed, towards the command, outside the position window */
    float inertia_ratio; /* load over rotor */
    int32_t speed_feedforward_source; /* enum svl_feedforward */
    float speed_feedforward;
    float speed_feedforward_filter_s;
    int32_t torque_feedforward_source;
    float torque_feedforward;
    float torque_feedforward_filter_s;
};

/* A negative d current that keeps the motor's voltage within reach of the link. */
struct svl_weakening_settings {
    bool enable;
    float voltage_share; /* of the most that the link can give: it holds the voltage there */
    float integral_s;
    float current_pu; /* at most; a share of the rated current */
};
