#include "firmware/tuning/tuner.h"

#include <string.h>

#include "firmware/base/timebase.h"

static const float FULL_WEIGHT_RAD_S = 150.0f * SVL_RPM;
static const float LEAST_SWAY_PU = 0.01f;
static const float TORQUE_SHARE =
    0.6f; /* of a new estimate; over half, or rounding would stall it */
static const float FIRST_WIDTH = 1.0f;
static const float WIDEST = 4.0f;
static const float SAME_RESONANCE = 0.2f;

void svl_tuner_begin(struct svl_tuner *self, enum svl_action procedure)
{
    self->procedure = procedure;
    self->elapsed_ms = 0;
    self->verdict = SVL_PROCEDURE_RUNS;
    memset(&self->of, 0, sizeof self->of);
}

static void find_notch(struct svl_tuner *self, unsigned number, struct svl_notch_settings notch)
{
    const size_t start = offsetof(struct svl_axis_settings, filter.notch) + number * sizeof notch;
    svl_findings_add(&self->findings, start + offsetof(struct svl_notch_settings, frequency_hz),
                     notch.frequency_hz);
    svl_findings_add(&self->findings, start + offsetof(struct svl_notch_settings, width),
                     notch.width);
    svl_findings_add(&self->findings, start + offsetof(struct svl_notch_settings, depth),
                     notch.depth);
}

/* The adaptive notches, from the first on and round the end of the list. */
static unsigned adaptive_notch(const struct svl_adaptation_settings *settings, int32_t place)
{
    return (unsigned)(settings->first_notch + place) % SVL_NOTCH_COUNT;
}

/* A notch that is there and has not done enough grows; else a free one is taken, or the last. */
static void place_notch(struct svl_tuner *self, const struct svl_axis_settings *settings, float hz)
{
    const struct svl_adaptation_settings *adaptation = &settings->adaptation;
    for (int32_t place = 0; place < adaptation->notches; place++) {
        const unsigned number = adaptive_notch(adaptation, place);
        const struct svl_notch_settings *notch = &settings->filter.notch[number];
        const bool is_free = notch->frequency_hz <= 0.0f || notch->frequency_hz >= SVL_NOTCH_OFF_HZ;
        const bool is_same = fabsf(notch->frequency_hz - hz) < SAME_RESONANCE * hz;
        if (is_free || is_same || place + 1 == adaptation->notches) {
            const float width = is_same ? svl_min(1.5f * notch->width, WIDEST) : FIRST_WIDTH;
            find_notch(self, number, (struct svl_notch_settings){hz, width, 0.0f});
            return;
        }
    }
}

void svl_tuner_clear_notches(struct svl_tuner *self, const struct svl_axis_settings *settings)
{
    for (int32_t place = 0; place < 2; place++) {
        find_notch(self, adaptive_notch(&settings->adaptation, place),
                   (struct svl_notch_settings){SVL_NOTCH_OFF_HZ, 0.7f, 0.0f});
    }
    self->resonance_hz = 0.0f;
}

static void listen(struct svl_tuner *self, struct svl_cascade *cascade,
                   const struct svl_cascade_gains *gains, const struct svl_axis_settings *settings)
{
    const struct svl_adaptation_settings *adaptation = &settings->adaptation;
    if ((adaptation->notches == 0 && !adaptation->listens) || self->procedure != SVL_ACTION_NONE ||
        cascade->reference.loop < SVL_LOOP_SPEED) {
        svl_resonance_rest(&self->resonance, cascade);
        return;
    }
    const float hz = svl_resonance_step(&self->resonance, cascade, gains,
                                        adaptation->ringing_pu * settings->motor.rated_torque_nm);
    if (hz > 0.0f) {
        self->resonance_hz = hz;
        place_notch(self, settings, hz);
    }
}

void svl_tuner_tick(struct svl_tuner *self, uint32_t tick, struct svl_cascade *cascade,
                    const struct svl_cascade_gains *gains, const struct svl_axis_settings *settings)
{
    self->current_sum_a += cascade->current.measured_a.q;
    if (self->procedure == SVL_ACTION_IDENTIFY_MOTOR) {
        svl_winding_procedure_tick(&self->of.winding, cascade, gains, &settings->motor);
    }
    if (tick % (SVL_TICK_HZ / SVL_SPEED_HZ) != 0) {
        listen(self, cascade, gains, settings);
    } else if (self->procedure == SVL_ACTION_IDENTIFY_RESPONSE) {
        svl_response_procedure_tick(&self->of.response, cascade, gains);
    }
}

static void take_over_load(struct svl_tuner *self, const struct svl_axis_settings *settings)
{
    const struct svl_adaptation_settings *adaptation = &settings->adaptation;
    const struct svl_compensation_settings *known = &settings->compensation;
    const float share = adaptation->inertia_share;
    const float per_nm = 1.0f / settings->motor.rated_torque_nm;
    if (share > 0.0f) {
        SVL_FOUND(
            &self->findings, gain.inertia_ratio,
            svl_lag(settings->gain.inertia_ratio, svl_inertia_ratio(&self->load, settings), share));
    }
    if (adaptation->gravity) {
        SVL_FOUND(&self->findings, compensation.gravity_pu,
                  svl_lag(known->gravity_pu, self->load.gravity_nm * per_nm, TORQUE_SHARE));
    }
    if (adaptation->friction_share > 0.0f) {
        const float found_pu = adaptation->friction_share * self->load.friction_nm * per_nm;
        const float friction_pu =
            svl_lag(known->positive_friction_pu, svl_max(found_pu, 0.0f), TORQUE_SHARE);
        SVL_FOUND(&self->findings, compensation.positive_friction_pu, friction_pu);
        SVL_FOUND(&self->findings, compensation.negative_friction_pu, -friction_pu);
    }
}

static void watch_load(struct svl_tuner *self, const struct svl_procedure_step *step)
{
    if (!step->settings->adaptation.inertia) {
        self->online = (struct svl_load_fit){0};
        return;
    }
    const float weight = svl_clamp(fabsf(step->speed_rad_s) / FULL_WEIGHT_RAD_S - 0.2f, 0.0f, 1.0f);
    svl_load_fit_step(&self->online, step->speed_rad_s, step->torque_nm, weight);
    self->owes_solution = svl_load_fit_is_due(&self->online);
}

void svl_tuner_settle(struct svl_tuner *self, const struct svl_axis_settings *settings)
{
    if (self->owes_solution && svl_load_fit_solve(&self->online, &self->load)) {
        take_over_load(self, settings);
    }
    self->owes_solution = false;
}

static void watch_sway(struct svl_tuner *self, const struct svl_procedure_step *step)
{
    const struct svl_reference *reference = &step->cascade->reference;
    if (!step->settings->adaptation.sway || reference->loop != SVL_LOOP_POSITION) {
        self->sway.armed = false;
        return;
    }
    const float hz =
        svl_sway_finder_step(&self->sway, reference->speed_rad_s != 0.0f, step->torque_nm,
                             LEAST_SWAY_PU * step->settings->motor.rated_torque_nm);
    if (hz > 0.0f) {
        SVL_FOUND(&self->findings, filter.sway[0].frequency_hz, hz);
    }
}

enum svl_verdict svl_tuner_step(struct svl_tuner *self, struct svl_procedure_step *step,
                                const struct svl_cascade_gains *gains)
{
    step->torque_nm = self->current_sum_a / (SVL_TICKS_PER_MS * gains->current_a_per_nm);
    step->findings = &self->findings;
    step->elapsed_ms = self->elapsed_ms++;
    self->current_sum_a = 0.0f;
    switch (self->procedure) {
    case SVL_ACTION_IDENTIFY_INERTIA:
        return svl_inertia_procedure_step(&self->of.inertia, step, &self->load);
    case SVL_ACTION_IDENTIFY_COGGING:
        return svl_cogging_procedure_step(&self->of.cogging, step);
    case SVL_ACTION_IDENTIFY_ANGLE:
        return svl_angle_procedure_step(&self->of.angle, step);
    case SVL_ACTION_IDENTIFY_MOTOR:
        return svl_winding_procedure_step(&self->of.winding, step);
    case SVL_ACTION_IDENTIFY_RESPONSE:
        return svl_response_procedure_step(&self->of.response, &self->response_plan, step);
    case SVL_ACTION_TRY_MOVES:
        step->move = self->move;
        return step->move != NULL ? SVL_PROCEDURE_RUNS : SVL_PROCEDURE_DONE;
    default:
        watch_load(self, step);
        watch_sway(self, step);
        return SVL_PROCEDURE_RUNS;
    }
}

void svl_tuner_rest(struct svl_tuner *self)
{
    self->current_sum_a = 0.0f;
    self->sway.armed = false;
    self->online = (struct svl_load_fit){0};
}
