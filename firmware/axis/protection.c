#include "firmware/axis/protection.h"

#include "firmware/base/causes.h"
#include "firmware/base/timebase.h"
#include "firmware/control/modulation.h"

/* Heat is a first-order lag on the square of the current. 115% can be carried for ever. */
static const float TRIP_HEAT = 1.15f * 1.15f;
static const float WARNING_SHARE = 0.8f;
/* From cold, 300% trips after this many time constants: ln(9 / (9 - TRIP_HEAT)). */
static const float TRIP_AT_300_PERCENT = 0.158931f;
static const float STAGE_TIME_CONSTANT_S = 120.0f;

static const float JUNCTION_LIMIT_DEGREES = 150.0f;
static const float JUNCTION_RISE_AT_PEAK_K = 70.0f;
static const float STALLED_RAD_S = 10.0f * SVL_RPM;
static const float FASTEST_OUTPUT_HZ = 4e6f; /* of each phase of the pulse output */
static const float LEAST_EMF_SHARE = 0.05f;  /* of the link, to stand out from the dead time */
static const float MISSING_EMF_SHARE = 0.25f;
static const uint32_t EMF_LOOK_MS = 100;
static const float PHASE_EVIDENCE = 0.03f;
static const float PHASE_EVIDENCE_PER_MS = PHASE_EVIDENCE / 50;

float svl_protection_overload_share(const struct svl_protection *self)
{
    return self->motor_heat.value / TRIP_HEAT;
}

bool svl_is_pressing(const struct svl_cascade *cascade, float speed_rad_s)
{
    return cascade->reference.loop >= SVL_LOOP_SPEED && fabsf(speed_rad_s) < STALLED_RAD_S &&
           (cascade->speed.torque_limited || cascade->current.voltage_limited);
}

static float squared_share(float rms_a2, float of_a)
{
    return rms_a2 / svl_max(of_a * of_a, 1e-6f);
}

static uint64_t watch_heat(struct svl_protection *self, const struct svl_protection_inputs *inputs)
{
    const struct svl_axis_config *config = inputs->config;
    const struct svl_protection_settings *settings = &config->settings.protection;
    const struct svl_dq current = inputs->cascade->current.measured_a;
    const float rms_a2 = 0.5f * (current.d * current.d + current.q * current.q);
    const float lowered =
        settings->overload_pu > 0.0f
            ? svl_max(TRIP_HEAT / (settings->overload_pu * settings->overload_pu), 1.0f)
            : 1.0f;
    svl_slow_lag(&self->motor_heat,
                 lowered * squared_share(rms_a2, config->settings.motor.rated_current_a),
                 svl_lag_gain(settings->overload_s / TRIP_AT_300_PERCENT, SVL_SEQUENCE_PERIOD_S));
    svl_slow_lag(&self->stage_heat, squared_share(rms_a2, config->stage.rated_current_a),
                 SVL_SEQUENCE_PERIOD_S / STAGE_TIME_CONSTANT_S);

    const float share = svl_protection_overload_share(self);
    self->derated = settings->overload_derates && share >= (self->derated ? WARNING_SHARE : 1.0f);
    const float junction_degrees =
        inputs->heatsink_degrees +
        JUNCTION_RISE_AT_PEAK_K * squared_share(rms_a2, config->stage.peak_current_a);
    const bool watched = settings->watch_overload && !settings->overload_derates;
    return svl_cause_if(SVL_CAUSE_MOTOR_OVERLOAD, watched && share >= 1.0f) |
           svl_cause_if(SVL_CAUSE_MOTOR_OVERLOAD_NEAR, watched && share >= WARNING_SHARE) |
           svl_cause_if(SVL_CAUSE_STAGE_OVERLOAD, self->stage_heat.value >= TRIP_HEAT) |
           svl_cause_if(SVL_CAUSE_JUNCTION_HOT, junction_degrees > JUNCTION_LIMIT_DEGREES);
}

/* The motor gathers speed against a large torque. */
static bool runs_away(struct svl_protection *self, const struct svl_protection_inputs *inputs)
{
    const struct svl_axis_settings *settings = &inputs->config->settings;
    const float speed_rad_s =
        svl_lag(self->last_speed_rad_s, inputs->speed_rad_s,
                svl_lag_gain(settings->protection.runaway_filter_s, SVL_SEQUENCE_PERIOD_S));
    const float against_pu = -copysignf(1.0f, speed_rad_s) * inputs->cascade->speed.torque_nm /
                             settings->motor.rated_torque_nm;
    const bool suspect = settings->protection.watch_runaway &&
                         inputs->cascade->reference.loop >= SVL_LOOP_SPEED &&
                         against_pu >= settings->protection.runaway_torque_pu &&
                         fabsf(speed_rad_s) > settings->protection.runaway_speed_rad_s &&
                         fabsf(speed_rad_s) > fabsf(self->last_speed_rad_s);
    self->last_speed_rad_s = speed_rad_s;
    return svl_persists(&self->runaway_ms, suspect, settings->protection.runaway_s);
}

/*
 * With two phases swapped, the back-EMF turns the wrong way and averages to nothing. The torque
 * then only shakes, so a hanging load can fall at a steady speed, which runs_away() would not see.
 */
static bool misses_back_emf(struct svl_emf_watch *self, const struct svl_protection_inputs *inputs)
{
    const struct svl_axis_config *config = inputs->config;
    const struct svl_current_gains *gains = &config->gains.current;
    const struct svl_current_loop *loop = &inputs->cascade->current;
    const float emf_v = svl_cascade_electrical_rad_s(inputs->cascade, &config->gains) *
                        (gains->flux_wb + gains->inductance_h.d * loop->measured_a.d);
    if (fabsf(emf_v) <= LEAST_EMF_SHARE * config->stage.link_nominal_v ||
        !config->settings.protection.watch_runaway ||
        inputs->cascade->reference.loop == SVL_LOOP_NONE || inputs->cascade->injection.sets_phase) {
        *self = (struct svl_emf_watch){0};
        return false;
    }
    /* The resistance only ever speaks for the motor, so that a wrong value of it raises nothing. */
    const float sign = copysignf(1.0f, emf_v);
    const float drop_v = sign * config->settings.motor.resistance_ohm * loop->measured_a.q;
    self->found_v += sign * loop->voltage_v.q - svl_min(drop_v, 0.0f);
    self->expected_v += fabsf(emf_v);
    if (++self->ms < EMF_LOOK_MS) {
        return false;
    }
    const bool misses = self->found_v < MISSING_EMF_SHARE * self->expected_v;
    *self = (struct svl_emf_watch){0};
    return misses;
}

uint64_t svl_protection_watch_motion(struct svl_protection *self,
                                     const struct svl_protection_inputs *inputs)
{
    const struct svl_axis_settings *settings = &inputs->config->settings;
    const struct svl_protection_settings *protection = &settings->protection;
    const float overspeed_rad_s = protection->overspeed_rad_s > 0.0f
                                      ? protection->overspeed_rad_s
                                      : 1.2f * settings->motor.max_speed_rad_s;
    const int64_t error = inputs->cascade->following_error_counts;
    const int64_t allowed = protection->following_error_counts;
    const bool lagging =
        allowed > 0 && allowed < INT32_MAX && (error > allowed || error < -allowed);
    const bool pressing =
        protection->watch_stall && svl_is_pressing(inputs->cascade, inputs->speed_rad_s);
    const float output_hz = (float)settings->pulse_output.pulses_per_turn *
                            fabsf(inputs->speed_rad_s) * (1.0f / SVL_TWO_PI);
    return svl_cause_if(SVL_CAUSE_OVERSPEED, fabsf(inputs->speed_rad_s) > overspeed_rad_s) |
           svl_cause_if(SVL_CAUSE_PULSE_OUTPUT_TOO_FAST,
                        output_hz > FASTEST_OUTPUT_HZ && !settings->pulse_output.muted) |
           svl_cause_if(SVL_CAUSE_FOLLOWING_ERROR,
                        svl_persists(&self->lagging_ms, lagging, protection->following_error_s)) |
           svl_cause_if(SVL_CAUSE_STALL,
                        svl_persists(&self->stalled_ms, pressing, protection->stall_s)) |
           svl_cause_if(SVL_CAUSE_RUNAWAY, runs_away(self, inputs)) |
           svl_cause_if(SVL_CAUSE_RUNAWAY, misses_back_emf(&self->emf, inputs));
}

/*
 * Correlates what a phase carries with what it is asked for, in shares of the rated current. Noise
 * averages out, so even the current of an unloaded motor gives a verdict; it just takes longer.
 * Both are taken against the demand of a millisecond ago, so that a dither from the encoder's
 * steps, which no phase can follow, is no evidence.
 */
static void watch_phase(struct svl_phase_watch *self, float asked, float carried, float rated_a)
{
    const float square = fabsf(self->last_asked * asked);
    const float weight = square > PHASE_EVIDENCE_PER_MS ? PHASE_EVIDENCE_PER_MS / square : 1.0f;
    self->asked += weight * self->last_asked * asked;
    self->carried += weight * self->last_asked * carried;
    if (self->asked <= -0.1f * PHASE_EVIDENCE) {
        *self = (struct svl_phase_watch){.open = self->open};
    } else if (self->asked >= PHASE_EVIDENCE) {
        const bool open = self->carried < 0.2f * self->asked && self->largest_a < 0.03f * rated_a;
        *self = (struct svl_phase_watch){.open = open};
    }
    self->last_asked = asked;
}

void svl_protection_glance(struct svl_protection *self, const struct svl_feedback *feedback)
{
    const float carried_a[] = {feedback->current_u_a, feedback->current_v_a,
                               feedback->current_u_a + feedback->current_v_a};
#pragma GCC unroll 3
    for (unsigned i = 0; i < 3; i++) {
        self->phases[i].largest_a = svl_max(self->phases[i].largest_a, fabsf(carried_a[i]));
    }
}

static bool has_open_phase(struct svl_protection *self, const struct svl_protection_inputs *inputs)
{
    const struct svl_cascade *cascade = inputs->cascade;
    const struct svl_cascade_gains *gains = &inputs->config->gains;
    const struct svl_feedback *feedback = inputs->feedback;

    /* Near the top speed, a sound phase may carry nothing for lack of voltage. */
    const float back_emf_v = svl_cascade_electrical_rad_s(cascade, gains) * gains->current.flux_wb;
    const bool can_tell = cascade->reference.loop != SVL_LOOP_NONE &&
                          !cascade->injection.sets_phase &&
                          fabsf(back_emf_v) < 0.7f * svl_voltage_limit_v(inputs->link_v);

    const struct svl_phases phases =
        svl_to_phases(cascade->current.reference_a, svl_sincos(feedback->phase));
    const float asked_a[] = {phases.u, phases.v, phases.w};
    const float carried_a[] = {feedback->current_u_a, feedback->current_v_a,
                               -feedback->current_u_a - feedback->current_v_a};
    const float rated_a = inputs->config->settings.motor.rated_current_a;
    bool open = false;
    for (unsigned i = 0; i < 3; i++) {
        struct svl_phase_watch *phase = &self->phases[i];
        if (can_tell) {
            watch_phase(phase, asked_a[i] / rated_a, carried_a[i] / rated_a, rated_a);
        } else {
            *phase = (struct svl_phase_watch){0};
        }
        open = open || phase->open;
    }
    return open;
}

uint64_t svl_protection_watch_currents(struct svl_protection *self,
                                       const struct svl_protection_inputs *inputs)
{
    return watch_heat(self, inputs) |
           svl_cause_if(SVL_CAUSE_PHASE_OPEN, has_open_phase(self, inputs));
}
