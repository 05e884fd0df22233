/* The parameters whose meaning depends on other parameters. */
#include "firmware/drive.h"
#include "models/wise-mini/hooks.h"

enum {
    CUSTOM_MOTOR = 1,
    ROTARY_MOTOR = 2,
    ENDLESS_ENCODER = 4,
    DECIDEGREES_PER_TURN = 3600,
};

static const float MAINS_UNWATCHED_S = 1.9995f;
static const float TRIP_AT_300_PERCENT = 0.158931f; /* in time constants, as in P07.16's scale */

static float thermal_time_s(const struct svl_motor_data *motor)
{
    const float power_w = motor->rated_torque_nm * motor->rated_speed_rad_s;
    return power_w < 100.0f    ? 110.0f
           : power_w < 400.0f  ? 160.0f
           : power_w < 1000.0f ? 200.0f
                               : 220.0f;
}

static uint32_t adapt_motor(struct svl_axis_settings *settings,
                            const struct svl_nameplate *nameplate, unsigned axis)
{
    const int32_t *own = settings->own;
    const struct svl_motor_data *fitted = &nameplate->motor[axis];
    struct svl_motor_data *motor = &settings->motor;
    const bool no_turns = motor->encoder_kind > fitted->encoder_kind;
    const int32_t kind = no_turns ? fitted->encoder_kind : motor->encoder_kind;
    if (own[SVL_OWN_MOTOR_NUMBER] != CUSTOM_MOTOR) {
        *motor = *fitted;
        settings->torque.peak_nm = 0.0f;
        settings->protection.overload_s = TRIP_AT_300_PERCENT * thermal_time_s(fitted);
    } else {
        if (own[SVL_OWN_MAGNET_ANGLE] != 0 && motor->pole_pairs > 0) {
            motor->encoder_offset_counts =
                (int32_t)((int64_t)own[SVL_OWN_MAGNET_ANGLE] * fitted->counts_per_turn /
                          DECIDEGREES_PER_TURN / motor->pole_pairs);
        }
        if (own[SVL_OWN_ENCODER_BITS] != 0) {
            motor->counts_per_turn = (int32_t)SVL_BIT(own[SVL_OWN_ENCODER_BITS]);
        }
    }
    motor->encoder_kind = kind;
    const bool wrong = own[SVL_OWN_MOTOR_NUMBER] > CUSTOM_MOTOR ||
                       (own[SVL_OWN_MOTOR_TYPE] != 0 && own[SVL_OWN_MOTOR_TYPE] != ROTARY_MOTOR) ||
                       4.0f * motor->rated_current_a < nameplate->stage.rated_current_a;
    return svl_own_cause_if(SVL_CAUSE_WRONG_MOTOR, wrong) |
           svl_own_cause_if(SVL_CAUSE_NO_TURNS, no_turns);
}

/* The gear and the polarity wait until the servo is off. */
static void adapt_units(struct svl_axis_settings *settings, const struct svl_axis *axis,
                        int32_t counts_per_turn)
{
    if (!settings->own[SVL_OWN_FEED_IS_FREE]) {
        settings->gear.feed_units = counts_per_turn;
        settings->gear.feed_turns = 1;
    }
    if (svl_power_is_on(&axis->power)) {
        const struct svl_axis_settings *present = &axis->config->settings;
        settings->gear = present->gear;
        settings->profile.invert_position = present->profile.invert_position;
        settings->profile.invert_velocity = present->profile.invert_velocity;
        settings->profile.invert_torque = present->profile.invert_torque;
    }
}

static int32_t scaled(int32_t value, float factor)
{
    return factor == 1.0f ? value : svl_round(svl_clamp((float)value * factor, -2e9f, 2e9f));
}

static void adapt_positions(struct svl_axis_settings *settings, int32_t counts_per_turn)
{
    int32_t *own = settings->own;
    struct svl_position_settings *position = &settings->position;
    const struct svl_gear_settings *gear = &settings->gear;
    const float counts_per_unit =
        fabsf((float)counts_per_turn / (float)gear->feed_units * (float)gear->feed_turns *
              (float)gear->numerator / (float)gear->denominator);
    const float range_scale = own[SVL_OWN_RANGES_IN_COUNTS] ? 1.0f : counts_per_unit;
    own[SVL_OWN_INP_RANGE] = scaled(own[SVL_OWN_INP_RANGE], range_scale);
    position->near_counts = scaled(position->near_counts, range_scale);
    settings->profile.velocity_threshold_units_s =
        (float)own[SVL_OWN_THRESHOLD_RPM] / 60.0f * (float)counts_per_turn / counts_per_unit;

    position->motor_turns_per_load_turn =
        own[SVL_OWN_ENCODER_USE] == ENDLESS_ENCODER ? own[SVL_OWN_HIGHEST_TURN] + 1 : 0;
}

static void adapt_commands(struct svl_axis_settings *settings)
{
    enum {
        ONE_SPEED_LIMIT,
        SPEED_LIMIT_OF_THE_BUS,
        INTERNAL_TORQUE
    };
    const int32_t *own = settings->own;
    struct svl_torque_settings *torque = &settings->torque;
    if (own[SVL_OWN_TORQUE_SOURCE] == SPEED_LIMIT_OF_THE_BUS) {
        torque->positive_speed_limit_rad_s = settings->motor.max_speed_rad_s;
    }
    if (own[SVL_OWN_TORQUE_SOURCE] != INTERNAL_TORQUE) {
        torque->negative_speed_limit_rad_s = torque->positive_speed_limit_rad_s;
    }
    if (own[SVL_OWN_ONE_TORQUE_LIMIT]) {
        torque->negative_limit_pu = torque->positive_limit_pu;
    }
}

static void adapt_stops(struct svl_stop_settings *stop, const struct svl_supply_settings *supply)
{
    if (stop->torque_pu == 0.0f) {
        stop->torque_pu = INFINITY;
    }
    if (stop->fault_limit_s == 0.0f) {
        stop->fault = stop->power_cut;
    }
    if (supply->mains_loss_s > MAINS_UNWATCHED_S) {
        stop->mains_loss = SVL_MAINS_LOSS_RUNS_ON;
    }
}

static bool is_gantry_wrong(const struct svl_drive *drive, unsigned axis)
{
    const struct svl_axis_settings *own = &drive->dictionary.axis[axis];
    const int number = svl_linked_axis(&own->linked_stop, axis, drive->model->axis_count);
    if (number < 0) {
        return own->linked_stop.mode != SVL_LINKED_STOP_NONE;
    }
    const struct svl_axis_settings *other = &drive->dictionary.axis[number];
    return other->linked_stop.mode != own->linked_stop.mode ||
           other->linked_stop.axes != own->linked_stop.axes || other->stop.fault != own->stop.fault;
}

void svl_wise_adapt(const struct svl_drive *drive, unsigned axis,
                    struct svl_axis_settings *settings)
{
    const int32_t counts_per_turn = drive->nameplate.motor[axis].counts_per_turn;
    svl_wise_adapt_tuning(settings, svl_wise_control(drive, axis));
    settings->terminals.standing_input[0] =
        svl_wise_gain_input(drive, axis) ? SVL_INPUT_SWITCH_GAINS : SVL_INPUT_NONE;
    const uint32_t causes = adapt_motor(settings, &drive->nameplate, axis) |
                            svl_wise_assign_terminals(drive, axis, settings) |
                            svl_own_cause_if(SVL_CAUSE_GANTRY_SETUP, is_gantry_wrong(drive, axis));
    settings->own[SVL_OWN_SETUP_CAUSES] = (int32_t)causes;
    adapt_units(settings, &drive->channels[axis].axis, counts_per_turn);
    adapt_positions(settings, counts_per_turn);
    adapt_commands(settings);
    adapt_stops(&settings->stop, &drive->dictionary.drive.supply);
}
