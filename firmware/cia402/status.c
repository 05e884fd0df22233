/* What the profile reports: the statusword, and the actual values in the master's units. */
#include "firmware/cia402/cia402.h"

static bool has_following_error(const struct svl_cia402 *self, const struct svl_axis *axis)
{
    const struct svl_alarm *shown = axis->alarms.shown;
    const bool reports = self->mode == SVL_PROFILE_POSITION ||
                         self->mode == SVL_PROFILE_INTERPOLATED ||
                         self->mode == SVL_PROFILE_CYCLIC_POSITION;
    return reports &&
           (self->lags || svl_alarms_have_cause(&axis->alarms, SVL_CAUSE_FOLLOWING_ERROR) ||
            (shown != NULL && shown->cause == SVL_CAUSE_FOLLOWING_ERROR));
}

static uint16_t mode_bits(const struct svl_cia402 *self, const struct svl_axis *axis)
{
    const struct svl_profile_settings *profile = &axis->config->settings.profile;
    const struct svl_speed_loop *loop = &axis->cascade.speed;
    const bool limited =
        profile->shows_every_limit && (loop->torque_limited || loop->speed_limited);
    unsigned bits = self->mode_bits | (limited ? SVL_STATUS_LIMIT : 0);
    if (self->mode < SVL_PROFILE_CYCLIC_POSITION) {
        return (uint16_t)bits;
    }
    if (profile->cyclic_modes_omit_reached) {
        bits &= ~(unsigned)SVL_STATUS_TARGET_REACHED;
    }
    if (profile->reports_torque_limit) {
        const struct svl_bounds *bounds = &axis->demand.bounds;
        const bool no_torque =
            svl_max(bounds->positive_torque_pu, bounds->negative_torque_pu) == 0.0f;
        const bool too_fast = self->mode == SVL_PROFILE_CYCLIC_TORQUE && loop->speed_limited;
        bits &= loop->torque_limited ? ~(unsigned)SVL_STATUS_FOLLOWING : UINT16_MAX;
        bits |= loop->torque_limited || no_torque || too_fast ? SVL_STATUS_LIMIT : 0;
    }
    return (uint16_t)bits;
}

int32_t svl_cia402_statusword(const struct svl_cia402 *self, const struct svl_axis *axis,
                              bool link_charged)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const uint64_t limits =
        svl_cause_if(SVL_CAUSE_POSITIVE_LIMIT, true) | svl_cause_if(SVL_CAUSE_NEGATIVE_LIMIT, true);
    return svl_states_bits(&self->states) | mode_bits(self, axis) |
           (link_charged ? SVL_STATUS_VOLTAGE : 0) |
           (axis->alarms.has_warning ? SVL_STATUS_WARNING : 0) |
           (settings->operation.mode == SVL_MODE_PROFILE && !self->sidelined ? SVL_STATUS_REMOTE
                                                                             : 0) |
           ((axis->alarms.causes[SVL_CAUSES_OF_AXIS] & limits) != 0 ? SVL_STATUS_LIMIT : 0) |
           (has_following_error(self, axis) ? SVL_STATUS_FOLLOWING_ERROR : 0) |
           (axis->origin.is_set ? settings->profile.homed_bits : 0);
}

static int32_t switches(const struct svl_axis *axis)
{
    static const uint8_t IN_ORDER[] = {SVL_INPUT_NEGATIVE_LIMIT, SVL_INPUT_POSITIVE_LIMIT,
                                       SVL_INPUT_HOME_SWITCH, SVL_INPUT_EMERGENCY_STOP};
    uint32_t bits = 0;
    for (unsigned i = 0; i < SVL_COUNT_OF(IN_ORDER); i++) {
        bits |= ((axis->functions >> IN_ORDER[i]) & 1u) << i;
    }
    return (int32_t)bits;
}

static uint32_t is_on(const struct svl_axis *axis, int32_t function)
{
    return (axis->functions >> function) & 1u;
}

/* An input counts as on after its inversion. */
static int32_t maker_inputs(const struct svl_axis *axis, const struct svl_signals *signals)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    const uint32_t probes = is_on(axis, SVL_INPUT_PROBE_1) | is_on(axis, SVL_INPUT_PROBE_2) << 1;
    const uint32_t inputs = (uint32_t)signals->inputs ^ axis->config->inverted_inputs;
    if (settings->profile.inputs_layout == SVL_INPUTS_PLAIN) {
        return (int32_t)((inputs & 0x3Fu) | probes << 7);
    }
    const bool at_index = signals->encoder_counts < settings->motor.counts_per_turn / 1000;
    const uint32_t limited = axis->cascade.speed.torque_limited;
    const unsigned limit_bit = axis->cascade.speed.torque_nm < 0.0f ? 8 : 7;
    return (int32_t)((uint32_t)at_index | probes << 1 | (inputs & 0x7u) << 4 |
                     limited << limit_bit);
}

void svl_cia402_observe(const struct svl_cia402 *self, const struct svl_axis *axis,
                        bool link_charged, struct svl_signals *signals)
{
    const struct svl_reference *reference = &axis->cascade.reference;
    const float units_per_rad = svl_velocity_polarity(axis, 1.0f / axis->config->rad_per_unit);
    const float current_pu = signals->current_rms_a / axis->config->settings.motor.rated_current_a;
    signals->profile = (struct svl_profile_signals){
        .statusword = svl_cia402_statusword(self, axis, link_charged),
        .state = (int32_t)self->states.shown,
        .mode = (int32_t)self->mode,
        .error_code = axis->alarms.shown != NULL ? axis->alarms.shown->error_code : 0,
        .position_units =
            axis->origin.offset_units + svl_position_polarity(axis, signals->position_units),
        .demand_units =
            axis->origin.offset_units + svl_position_polarity(axis, signals->command_units),
        .following_error_units = svl_position_polarity(axis, signals->following_error_units),
        .velocity_units_s = units_per_rad * signals->speed_rad_s,
        .velocity_demand_units_s = units_per_rad * reference->speed_rad_s,
        .torque_pu = svl_torque_polarity(axis, signals->torque_pu),
        .torque_demand_pu = svl_torque_polarity(axis, signals->torque_command_pu),
        .current_pu = svl_torque_polarity(axis, copysignf(current_pu, signals->torque_pu)),
        .switches = switches(axis),
        .maker_inputs = maker_inputs(axis, signals),
    };
}
