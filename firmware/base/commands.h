/*
 * What a bus master commands from cycle to cycle. Unlike settings, nothing is derived from these:
 * each is one word that is written in place, and that the next tick reads. A model's table ties an
 * object to a member here by its path, after `command.`. Signs are the master's, before polarity.
 */
#pragma once

#include "firmware/base/board.h"

enum {
    SVL_PROBE_COUNT = 2
};

/* The numbers of CiA 402's modes of operation. */
enum svl_profile_mode {
    SVL_PROFILE_NO_MODE = 0,
    SVL_PROFILE_POSITION = 1,
    SVL_PROFILE_VELOCITY = 3,
    SVL_PROFILE_TORQUE = 4,
    SVL_PROFILE_HOMING = 6,
    SVL_PROFILE_INTERPOLATED = 7,
    SVL_PROFILE_CYCLIC_POSITION = 8,
    SVL_PROFILE_CYCLIC_VELOCITY = 9,
    SVL_PROFILE_CYCLIC_TORQUE = 10,
    SVL_PROFILE_MODE_COUNT,
};

struct svl_commands {
    int32_t controlword;
    int32_t mode; /* enum svl_profile_mode */

    int32_t target_units;
    int32_t interpolated_units;
    int32_t position_offset_units;
    float target_units_s;
    float velocity_offset_units_s;
    float target_torque_pu;
    float torque_offset_pu;

    float profile_units_s;
    float end_units_s;   /* at a set-point, if the next one lies further on */
    int32_t range_units; /* an absolute set-point wraps into it, from zero; 0: it does not */
    float acceleration_units_s2;
    float deceleration_units_s2;
    float quick_deceleration_units_s2;
    float torque_slope_pu_s;

    float maximum_units_s;
    float maximum_rad_s;
    float maximum_acceleration_units_s2;
    float maximum_deceleration_units_s2;
    float maximum_torque_pu;
    float positive_torque_pu;
    float negative_torque_pu;

    int32_t homing_method; /* enum svl_homing_method */
    float homing_fast_units_s;
    float homing_slow_units_s;
    float homing_acceleration_units_s2;
    int32_t home_offset_units;

    int32_t probe_function; /* a byte for each probe, as in 60B8h */
    int32_t outputs;        /* levels for the terminals in the mask, bit 0 for the first */
    int32_t output_mask;
    bool general_output[SVL_MAX_OUTPUTS]; /* for the terminals that have that function */
};

/* What holds for the objects that a model lacks: no limits. */
void svl_commands_init(struct svl_commands *self);
