#include "firmware/axis/gauges.h"

#include "firmware/base/timebase.h"

static const float LOAD_TIME_CONSTANT_S = 0.5f;

static float torque_command_pu(const struct svl_axis *axis)
{
    return axis->cascade.speed.torque_nm / axis->config->settings.motor.rated_torque_nm;
}

static float torque_pu(const struct svl_axis *axis)
{
    const struct svl_axis_config *config = axis->config;
    return axis->cascade.current.measured_a.q /
           (config->gains.current_a_per_nm * config->settings.motor.rated_torque_nm);
}

static float filtered(float state, float input, float time_constant_s)
{
    return svl_lag(state, input, svl_lag_gain(time_constant_s, SVL_SEQUENCE_PERIOD_S));
}

static uint32_t output_if(enum svl_output_function function, bool condition)
{
    return condition ? SVL_BIT(function) : 0;
}

static uint32_t motion_outputs(const struct svl_axis *axis)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const float speed_rad_s = fabsf(axis->gauges.reached_speed_rad_s);
    const int64_t error_counts = axis->cascade.following_error_counts;
    const bool near = axis->power.state == SVL_AXIS_RUNNING &&
                      axis->cascade.reference.loop == SVL_LOOP_POSITION &&
                      error_counts < settings->position.near_counts &&
                      error_counts > -settings->position.near_counts;
    return output_if(SVL_OUTPUT_TURNING, speed_rad_s > settings->speed.turning_rad_s) |
           output_if(SVL_OUTPUT_ZERO_SPEED, speed_rad_s < settings->speed.zero_rad_s) |
           output_if(SVL_OUTPUT_NEAR_POSITION, near) |
           output_if(SVL_OUTPUT_DYNAMIC_BRAKE, axis->power.dynamic_brake);
}

static bool command_is_under_way(const struct svl_axis *axis)
{
    const struct svl_pilot *pilot = &axis->pilot;
    const struct svl_order *order = &axis->demand.order;
    const bool moves = order->kind == SVL_ORDER_MOVE &&
                       !svl_profile_rests_at(&pilot->profile, order->position_counts);
    return moves || svl_homing_busy(&axis->homing) || pilot->phase == SVL_PILOT_BRAKING ||
           fabsf(pilot->smoother.held_counts) >=
               (float)axis->config->settings.position.window_counts;
}

/* Those that must hold for a time. */
static uint32_t settled_outputs(struct svl_axis *axis)
{
    struct svl_gauges *self = &axis->gauges;
    const struct svl_axis_settings *settings = &axis->config->settings;
    const struct svl_profile_settings *profile = &settings->profile;
    const bool running = axis->power.state == SVL_AXIS_RUNNING;
    const enum svl_mode mode = svl_axis_mode(axis);
    const bool in_position = running && mode != SVL_MODE_SPEED && mode != SVL_MODE_TORQUE &&
                             svl_axis_in_position(axis) &&
                             !(settings->position.waits_for_command && command_is_under_way(axis));
    const float window_rad_s =
        svl_max(profile->velocity_window_rad_s,
                profile->velocity_window_units_s * axis->config->rad_per_unit);
    const bool matched =
        running && axis->cascade.reference.loop == SVL_LOOP_SPEED &&
        fabsf(axis->speed_rad_s - axis->cascade.speed_command_rad_s) <= window_rad_s;
    return output_if(SVL_OUTPUT_IN_POSITION, svl_persists(&self->in_position_ms, in_position,
                                                          settings->position.window_s)) |
           output_if(SVL_OUTPUT_SPEED_MATCHED,
                     svl_persists(&self->matched_ms, matched, profile->velocity_window_s));
}

void svl_gauges_step(struct svl_axis *axis)
{
    struct svl_gauges *self = &axis->gauges;
    const struct svl_speed_settings *speed = &axis->config->settings.speed;
    const struct svl_torque_settings *torque = &axis->config->settings.torque;
    const float command_pu = torque_command_pu(axis);
    self->display_speed_rad_s =
        filtered(self->display_speed_rad_s, axis->speed_rad_s, speed->display_filter_s);
    /* A mean over some time lags by half of it, and so does this. */
    self->reached_speed_rad_s =
        filtered(self->reached_speed_rad_s, axis->speed_rad_s, 0.5f * speed->reached_filter_s);
    self->load_pu2 = filtered(self->load_pu2, command_pu * command_pu, LOAD_TIME_CONSTANT_S);

    /* The margins let a value that shows as the threshold count as having reached it. */
    const float torque_margin_pu =
        self->torque_reached ? torque->reached_off_pu : torque->reached_on_pu;
    self->torque_reached =
        fabsf(command_pu) + 0.0005f >= torque->reached_base_pu + torque_margin_pu;
    const bool speed_reached =
        fabsf(self->reached_speed_rad_s) + 0.5f * SVL_RPM >= speed->reached_rad_s;

    const bool running = axis->power.state == SVL_AXIS_RUNNING;
    self->outputs = motion_outputs(axis) | settled_outputs(axis) |
                    output_if(SVL_OUTPUT_READY, axis->ready) |
                    output_if(SVL_OUTPUT_RUNNING, running) |
                    output_if(SVL_OUTPUT_FAULT, svl_alarms_have_fault(&axis->alarms)) |
                    output_if(SVL_OUTPUT_WARNING, axis->alarms.has_warning) |
                    output_if(SVL_OUTPUT_BRAKE_RELEASED, axis->power.brake_released) |

                    output_if(SVL_OUTPUT_SPEED_REACHED, speed_reached) |
                    output_if(SVL_OUTPUT_TORQUE_REACHED, self->torque_reached) |
                    output_if(SVL_OUTPUT_TORQUE_LIMITED, axis->cascade.speed.torque_limited) |
                    output_if(SVL_OUTPUT_SPEED_LIMITED, axis->cascade.speed.speed_limited) |
                    output_if(SVL_OUTPUT_HOMED, axis->homed_output) |
                    output_if(SVL_OUTPUT_RETURNED_HOME, axis->returned_output);
}

static void observe_position(const struct svl_axis *axis, struct svl_signals *signals)
{
    const struct svl_axis_config *config = axis->config;
    const struct svl_feedback *feedback = &axis->feedback;
    const struct svl_reference *reference = &axis->cascade.reference;
    const bool positioning = reference->loop == SVL_LOOP_POSITION;

    signals->backlash_units = (float)axis->backlash.whole_counts * (float)config->gear.denominator /
                              (float)config->gear.numerator;
    signals->position_command_rad_s = positioning ? reference->speed_rad_s : 0.0f;

    /* Used as a single-turn one, an encoder counts from power-on, whatever it remembers. */
    const struct svl_motor_data *motor = &config->settings.motor;
    signals->encoder_turns =
        motor->encoder_kind == SVL_ENCODER_MULTI_TURN
            ? feedback->encoder_turns
            : (int16_t)svl_floor_divide(config->direction * feedback->position_counts,
                                        motor->counts_per_turn);
    signals->encoder_position_counts =
        (int64_t)signals->encoder_turns * motor->counts_per_turn + feedback->encoder_counts;
    signals->encoder_status = svl_feedback_status(feedback);
    signals->encoder_missed_replies = feedback->missed_replies;
}

static void observe_load_angle(const struct svl_axis_config *config, struct svl_signals *signals)
{
    const int64_t turn_counts = (int64_t)config->settings.position.motor_turns_per_load_turn *
                                config->settings.motor.counts_per_turn;
    const int64_t counts = signals->position_counts;
    signals->load_angle_counts =
        turn_counts > 0 ? counts - turn_counts * svl_floor_divide(counts, turn_counts) : 0;
    signals->load_angle_units = svl_gear_units(config->gear, signals->load_angle_counts);
}

static float rms_of(struct svl_dq peak)
{
    return sqrtf(0.5f * (peak.d * peak.d + peak.q * peak.q));
}

void svl_gauges_observe_motion(const struct svl_axis *axis, struct svl_signals *signals)
{
    const struct svl_axis_config *config = axis->config;
    const struct svl_feedback *feedback = &axis->feedback;
    const struct svl_reference *reference = &axis->cascade.reference;
    const bool positioning = reference->loop == SVL_LOOP_POSITION;
    signals->position_counts = feedback->position_counts - axis->origin.counts;
    signals->following_error_counts = axis->cascade.following_error_counts;
    signals->command_counts =
        positioning ? reference->position_counts - axis->origin.counts : signals->position_counts;
    signals->position_units = svl_gear_units(config->gear, signals->position_counts);
    signals->command_units = svl_gear_units(config->gear, signals->command_counts);
    signals->following_error_units = svl_gear_units(config->gear, signals->following_error_counts);
    signals->encoder_counts = feedback->encoder_counts;
    signals->speed_rad_s = axis->speed_rad_s;
    signals->torque_pu = torque_pu(axis);
    signals->torque_command_pu = torque_command_pu(axis);
    signals->current_rms_a = rms_of(axis->cascade.current.measured_a);
}

void svl_gauges_observe(const struct svl_axis *axis, struct svl_signals *signals)
{
    const struct svl_current_loop *current = &axis->cascade.current;
    observe_position(axis, signals);
    observe_load_angle(axis->config, signals);
    signals->state = (int32_t)axis->power.state;
    signals->display_speed_rad_s = axis->gauges.display_speed_rad_s;
    signals->speed_command_rad_s = axis->cascade.speed_command_rad_s;

    signals->average_load_pu = sqrtf(axis->gauges.load_pu2);
    signals->overload_share = svl_protection_overload_share(&axis->protection);
    signals->current_d_a = current->measured_a.d;
    signals->current_q_a = current->measured_a.q;
    signals->voltage_rms_v = SVL_SQRT3 * rms_of(current->voltage_v);
    signals->electrical_angle_rad = (float)axis->feedback.phase * (SVL_TWO_PI / 4294967296.0f);
    signals->offset_u_share = axis->feedback.offset_u_adc / SVL_ADC_COUNTS;
    signals->offset_v_share = axis->feedback.offset_v_adc / SVL_ADC_COUNTS;

    signals->input_functions = (int32_t)axis->functions;
    signals->output_functions = (int32_t)axis->gauges.outputs;
    for (unsigned function = 0; function < SVL_OUTPUT_FUNCTION_COUNT; function++) {
        signals->output_is_on[function] = (axis->gauges.outputs & SVL_BIT(function)) != 0;
    }
    signals->alarm_number = axis->alarms.shown != NULL ? axis->alarms.shown->number : 0;
    for (unsigned i = 0; i < SVL_HISTORY_LENGTH; i++) {
        signals->recent_numbers[i] = svl_history_at(&axis->alarms.history, i)->number;
    }
    for (unsigned i = 0; i < SVL_RECENT_FAULTS; i++) {
        signals->recent[i] = *svl_history_at(&axis->alarms.history, i);
    }
    signals->history =
        svl_alarms_recall(&axis->alarms, axis->config->settings.protection.history_index);
}

struct svl_fault_record svl_gauges_moment(const struct svl_axis *axis,
                                          const struct svl_surroundings *surroundings)
{
    const struct svl_cascade *cascade = &axis->cascade;
    const struct svl_gain_settings *gain = &axis->config->settings.gain;
    const bool positioning = cascade->reference.loop == SVL_LOOP_POSITION;
    return (struct svl_fault_record){
        .uptime_ms = surroundings->uptime_ms,
        .speed_rad_s = axis->speed_rad_s,
        .current_u_a = axis->feedback.current_u_a,
        .current_v_a = axis->feedback.current_v_a,
        .link_v = surroundings->supply->link_v,
        .inputs = (int32_t)surroundings->inputs,
        .outputs = (int32_t)surroundings->outputs,
        .encoder_status = svl_feedback_status(&axis->feedback),
        .loop = (int32_t)cascade->reference.loop,
        .position_command_rad_s = positioning ? cascade->reference.speed_rad_s : 0.0f,
        .speed_command_rad_s = cascade->speed_command_rad_s,
        .torque_command_pu = torque_command_pu(axis),
        .following_error_units =
            (int32_t)svl_gear_units(axis->config->gear, cascade->following_error_counts),
        .position_counts = (int32_t)(axis->feedback.position_counts - axis->origin.counts),
        .encoder_counts = axis->feedback.encoder_counts,
        .encoder_missed_replies = axis->feedback.missed_replies,
        .overload_share = svl_protection_overload_share(&axis->protection),
        .regen_load_share = surroundings->supply->regen_load.value,
        .heatsink_degrees = surroundings->supply->heatsink_degrees,
        .has_warning = axis->alarms.has_warning,
        .inertia_ratio = gain->inertia_ratio,
        .position_gain_per_s = gain->position_per_s,
        .speed_gain_rad_s = gain->speed_rad_s,
        .speed_integral_s = gain->speed_integral_s,
        .bus_state = surroundings->bus_state,
        .state_bits = surroundings->state_bits,
        .third_notch_hz = axis->config->settings.filter.notch[2].frequency_hz,
        .fourth_notch_hz = axis->config->settings.filter.notch[3].frequency_hz,
    };
}
