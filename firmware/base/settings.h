/*
 * Everything that can be set, once for all models, from the groups in the headers beside this one.
 * A model's table ties each of its parameters to a member by that member's path, such as
 * `speed.ramp_up_s_per_krpm`, so the names are stable.
 *
 * Units are SI, but for `_pu` (a share of the motor's rated torque), `_counts` (of the encoder) and
 * `_units` (the user's, on the far side of the gear). A choice is an int32_t that holds the enum
 * named beside it.
 */
#pragma once

#include "firmware/base/board.h"
#include "firmware/base/canopen.h"
#include "firmware/base/commands.h"
#include "firmware/base/functions.h"
#include "firmware/base/gain_settings.h"
#include "firmware/base/homing_method.h"
#include "firmware/base/link_settings.h"
#include "firmware/base/motion_settings.h"
#include "firmware/base/panel_settings.h"
#include "firmware/base/profile_settings.h"
#include "firmware/base/safety_settings.h"
#include "firmware/base/signal_settings.h"
#include "firmware/base/stop.h"
#include "firmware/base/supply_settings.h"
#include "firmware/base/terminal_settings.h"
#include "firmware/base/tuning_settings.h"

enum {
    SVL_MAX_OWN_SETTINGS = 64,
};

struct svl_axis_settings {
    struct svl_motor_data motor;
    struct svl_operation_settings operation;
    struct svl_gain_settings gain;
    struct svl_second_gain_settings second_gain;
    struct svl_switching_settings switching;
    struct svl_weakening_settings weakening;
    struct svl_filter_settings filter;
    struct svl_model_following_settings model;
    struct svl_observer_settings observer;
    struct svl_identification_settings identification;
    struct svl_adaptation_settings adaptation;
    struct svl_compensation_settings compensation;
    struct svl_position_settings position;
    struct svl_gear_settings gear;
    struct svl_speed_settings speed;
    struct svl_torque_settings torque;
    struct svl_segment_settings segments;
    struct svl_move_settings move;
    struct svl_speed_step_settings steps;
    struct svl_homing_settings homing;
    struct svl_stop_settings stop;
    struct svl_linked_stop_settings linked_stop;
    struct svl_brake_settings brake;
    struct svl_protection_settings protection;
    struct svl_terminal_settings terminals;
    struct svl_profile_settings profile;
    int32_t own[SVL_MAX_OWN_SETTINGS]; /* for a model's hooks */
    struct svl_pulse_settings pulses;
    struct svl_analog_settings analog;
    struct svl_pwm_settings pwm;
    struct svl_pulse_output_settings pulse_output;
    struct svl_compare_settings compare;
    struct svl_panel_settings panel;
};

/* In a table, these paths start with `drive.`. */
struct svl_drive_settings {
    struct svl_stage_data stage;
    struct svl_supply_settings supply;
    struct svl_input_settings inputs;
    struct svl_output_settings outputs;
    struct svl_forcing_settings forcing;
    struct svl_storing_settings storing;
    struct svl_modbus_settings modbus;
    struct svl_canopen_settings canopen;
    struct svl_bus_settings bus;
    int32_t password;
};

/* What holds where a model's tables say nothing. */
void svl_axis_settings_init(struct svl_axis_settings *self, const struct svl_motor_data *motor);
void svl_drive_settings_init(struct svl_drive_settings *self, const struct svl_stage_data *stage);

static inline float svl_total_inertia_kg_m2(const struct svl_axis_settings *settings)
{
    return settings->motor.inertia_kg_m2 * (1.0f + settings->gain.inertia_ratio);
}

static inline enum svl_source svl_chosen_source(const struct svl_source_settings *source)
{
    return (enum svl_source)(source->use_second ? source->second : source->first);
}
