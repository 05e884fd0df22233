#include "firmware/base/settings.h"

#include "firmware/base/maths.h"

static const struct svl_axis_settings AXIS_DEFAULTS = {
    .operation = {.start_delay_s = 0.01f, .energise_s = 0.002f},
    .gain =
        {
            .current_bandwidth_rad_s = 2500.0f * SVL_TWO_PI,
            .speed_rad_s = 50.0f * SVL_TWO_PI,
            .speed_integral_s = 0.02f,
            .speed_command_weight = 1.0f,
            .speed_filter_hz = 4000.0f,
            .torque_filter_s = 0.0002f,
            .position_per_s = 50.0f,
            .speed_feedforward_filter_s = 0.0005f,
            .torque_feedforward_filter_s = 0.0005f,
        },
    .weakening = {.voltage_share = 0.95f, .integral_s = 0.02f, .current_pu = 1.0f},
    .filter = {.notch = {{.width = 0.7f}, {.width = 0.7f}, {.width = 0.7f}, {.width = 0.7f}}},
    .model =
        {
            .gain_per_s = 50.0f,
            .inertia_share = 1.0f,
            .speed_feedforward = 1.0f,
            .positive_torque_feedforward = 1.0f,
            .negative_torque_feedforward = 1.0f,
        },
    .identification = {.speed_rad_s = 500.0f * SVL_RPM, .ramp_s = 0.125f, .wait_s = 0.3f},
    .adaptation = {.inertia_share = 0.5f, .first_notch = 2, .ringing_pu = 0.1f},
    .observer = {.bandwidth_rad_s = 300.0f, .inertia_share = 1.0f},
    .gear = {.numerator = 1,
             .denominator = 1,
             .feed_turns = 1,
             .second_numerator = 1,
             .second_denominator = 1,
             .minimum_ratio = 1e-9f,
             .maximum_ratio = 2e9f},
    .speed = {.source = {.first = SVL_SOURCE_PARAMETER},
              .turning_rad_s = 20.0f * SVL_RPM,
              .zero_rad_s = 10.0f * SVL_RPM,
              .display_filter_s = 0.01f},
    .torque =
        {
            .source = {.first = SVL_SOURCE_PARAMETER},
            .positive_limit_pu = 3.0f,
            .negative_limit_pu = 3.0f,
            .limits = {SVL_LIMIT_OWN | SVL_LIMIT_PROFILE,
                       SVL_LIMIT_OWN | SVL_LIMIT_SECOND | SVL_LIMIT_PROFILE},
        },
    .segments = {.count = 1},
    .steps = {.count = 1},
    .homing = {.hard_stop_torque_pu = 1.0f},
    .stop =
        {
            .emergency = SVL_STOP_ZERO_SPEED | SVL_THEN_HOLD,
            .overtravel = SVL_STOP_ZERO_SPEED | SVL_THEN_HOLD,
            .without_mains = SVL_STOP_USUAL,
            .torque_pu = 3.0f,
            .standstill_rad_s = 30.0f * SVL_RPM,
        },
    .brake =
        {
            .release_s = 0.1f,
            .engage_s = 0.15f,
            .engage_rad_s = 30.0f * SVL_RPM,
            .engage_latest_s = 0.5f,
        },
    .protection =
        {
            .overload_s = 10.0f,
            .watch_overload = true,
            .watch_stall = true,
            .stall_s = 0.5f,
            .watch_runaway = true,
            .runaway_torque_pu = 2.0f,
            .runaway_speed_rad_s = 10.0f * SVL_RPM,
            .runaway_s = 0.03f,
        },
    .profile =
        {
            .quick_stop = SVL_STOP_QUICK_RAMP,
            .shutdown_stop = SVL_STOP_USUAL,
            .voltage_stop = SVL_STOP_USUAL,
            .disable_stop = SVL_STOP_USUAL,
            .halt_stop = SVL_STOP_RAMP | SVL_THEN_HOLD,
            .fault_stop = SVL_STOP_USUAL,
            .cyclic_quick_stop = SVL_STOP_USUAL,
            .cyclic_halt_stop = SVL_STOP_USUAL,
            .torque_quick_stop = SVL_STOP_USUAL,
            .torque_halt_stop = SVL_STOP_USUAL,
            .velocity_window_rad_s = 10.0f * SVL_RPM,
            .lag_window_units = UINT32_MAX,
            .period_value = 1,
            .period_exponent = -3,
            .probe_source = {SVL_PROBE_INPUT_1, SVL_PROBE_INPUT_2},
        },
    .panel = {.monitor = -1},
    .terminals = {.virtual_inputs_on = true, .virtual_outputs_on = true},
};

void svl_axis_settings_init(struct svl_axis_settings *self, const struct svl_motor_data *motor)
{
    *self = AXIS_DEFAULTS;
    self->motor = *motor;
    self->gear.feed_units = motor->counts_per_turn;
    self->position.window_counts = 1 + motor->counts_per_turn / 1000;
    self->position.near_counts = motor->counts_per_turn / 16;
    self->torque.positive_speed_limit_rad_s = motor->max_speed_rad_s;
    self->torque.negative_speed_limit_rad_s = motor->max_speed_rad_s;
}

void svl_drive_settings_init(struct svl_drive_settings *self, const struct svl_stage_data *stage)
{
    /* The usual thresholds of a 310 V link, in proportion. */
    const float volt = stage->link_nominal_v / 310.0f;
    *self = (struct svl_drive_settings){
        .stage = *stage,
        .supply =
            {
                .overvoltage_v = 420.0f * volt,
                .undervoltage_v = 200.0f * volt,
                .undervoltage_s = 0.02f,
                .regen_on_v = 380.0f * volt,
                .regen_off_v = 370.0f * volt,
                .external_resistance_ohm = stage->regen_resistance_ohm,
                .external_power_w = stage->regen_power_w,
                .regen_usable_share = 0.5f,
                .heatsink_limit_degrees = SVL_HEATSINK_LIMIT_DEGREES,
                .sto_alarm = true,
                .sto_mismatch_s = 0.1f,
            },
        .forcing = {.by_master = true},
        .modbus = {.station = 1, .baud = 115200},
        .canopen = {.enabled = true,
                    .node_id = 1,
                    .bit_rate = 500000,
                    .sync_cob_id = 0x80,
                    .on_fault = SVL_ERROR_KEEPS_STATE,
                    .abort_option = SVL_ON_ABORT_FAULT},
        .bus = {.sync_type = SVL_SYNC_SM, .sync_error_limit = 4, .shown_pdo = 1},
    };
}
