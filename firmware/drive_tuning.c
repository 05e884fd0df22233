#include "firmware/drive_tuning.h"

#include "firmware/dictionary/adoption.h"

static void report(const struct svl_channel *channel, enum svl_action procedure,
                   enum svl_verdict verdict)
{
    const struct svl_reporter reporter = channel->axis.reporter;
    svl_events_post(reporter.events, (struct svl_event){SVL_EVENT_IDENTIFIED,
                                                        reporter.axis,
                                                        {(int32_t)procedure, (int32_t)verdict}});
}

static uint32_t begin(struct svl_channel *channel, uint32_t actions)
{
    const struct svl_axis *axis = &channel->axis;
    for (unsigned action = 0; (actions & SVL_PROCEDURE_ACTIONS) >> action != 0; action++) {
        if ((actions & SVL_PROCEDURE_ACTIONS & SVL_BIT(action)) == 0) {
            continue;
        }
        if (axis->demand.enable || !axis->ready || svl_channel_identifies(channel) ||
            svl_manual_is_held(&channel->manual)) {
            report(channel, action, SVL_PROCEDURE_AXIS_BUSY);
        } else {
            svl_tuner_begin(&channel->tuner, action);
        }
    }
    return actions & SVL_TUNING_ACTIONS & ~SVL_BIT(channel->tuner.procedure);
}

static uint32_t end(struct svl_channel *channel, enum svl_verdict verdict)
{
    struct svl_axis *axis = &channel->axis;
    const enum svl_action procedure = channel->tuner.procedure;
    const bool of_angle = procedure == SVL_ACTION_IDENTIFY_ANGLE;
    const bool stuck = verdict == SVL_PROCEDURE_TOO_LITTLE_MOTION;
    axis->passing_causes |=
        svl_cause_if(SVL_CAUSE_PHASE_ORDER, verdict == SVL_PROCEDURE_PHASES_SWAPPED) |
        svl_cause_if(SVL_CAUSE_ANGLE_NOT_FOUND, stuck && of_angle) |
        svl_cause_if(SVL_CAUSE_IDENTIFICATION_FAILED, stuck && !of_angle);
    /* With the angle in doubt, the loops must not get the motor even for a stop. */
    axis->tripped = axis->tripped || of_angle;
    axis->cascade.injection = (struct svl_injection){0};
    axis->cascade.current.reference_a.d = 0.0f;
    axis->demand.enable = false;
    channel->tuner.procedure = SVL_ACTION_NONE;
    channel->tuner.verdict = verdict;
    channel->tuner.backwards = false;
    if (of_angle && verdict == SVL_PROCEDURE_DONE) {
        channel->tuner.outputs = SVL_BIT(SVL_OUTPUT_ANGLE_FOUND);
    }
    report(channel, procedure, verdict);
    return SVL_BIT(procedure);
}

static bool is_interrupted(const struct svl_axis *axis, uint32_t actions)
{
    return (actions & SVL_BIT(SVL_ACTION_CANCEL_IDENTIFICATION)) != 0 || !axis->ready ||
           svl_axis_emergency_stop(axis) || axis->pilot.blocked != 0;
}

static void demand(struct svl_axis *axis, const struct svl_procedure_step *step)
{
    const struct svl_axis_settings *settings = &axis->config->settings;
    axis->demand = (struct svl_demand){
        .enable = true,
        .disable_stop = settings->stop.disable,
        .fault_stop = settings->stop.fault,
        .bounds = SVL_NO_BOUNDS,
        .order = {.kind = step->wants_speed ? SVL_ORDER_SPEED : SVL_ORDER_TORQUE,
                  .speed_rad_s = step->wanted_rad_s},
    };
    if (step->move != NULL) {
        axis->demand.order = (struct svl_order){
            .kind = SVL_ORDER_MOVE,
            .position_counts = step->move->target_counts,
            .speed_rad_s = settings->motor.max_speed_rad_s,
            .acceleration_rad_s2 = step->move->acceleration_rad_s2,
            .deceleration_rad_s2 = step->move->acceleration_rad_s2,
        };
    }
}

uint32_t svl_channel_step_tuning(struct svl_channel *channel, uint32_t actions)
{
    struct svl_axis *axis = &channel->axis;
    struct svl_tuner *tuner = &channel->tuner;
    const struct svl_axis_config *config = axis->config;
    uint32_t ended = begin(channel, actions);
    if ((actions & SVL_BIT(SVL_ACTION_CLEAR_NOTCHES)) != 0) {
        svl_tuner_clear_notches(tuner, &config->settings);
    }

    struct svl_procedure_step step = {
        .settings = &config->settings,
        .cascade = &axis->cascade,
        .speed_rad_s = axis->speed_rad_s,
        .position_counts = axis->feedback.position_counts,
        .phase = axis->feedback.phase,
        .turn_phase = svl_feedback_turn_phase(&axis->feedback, config),
    };
    enum svl_verdict verdict = SVL_PROCEDURE_RUNS;
    if (axis->power.state == SVL_AXIS_RUNNING && !svl_tuner_is_idle(tuner, &config->settings)) {
        verdict = svl_tuner_step(tuner, &step, &config->gains);
    } else {
        svl_tuner_rest(tuner);
        /* Nor must they get it while the power comes on. */
        axis->cascade.injection.sets_current = tuner->procedure == SVL_ACTION_IDENTIFY_ANGLE;
    }
    if (svl_channel_identifies(channel)) {
        step.wanted_rad_s = tuner->backwards ? -step.wanted_rad_s : step.wanted_rad_s;
        demand(axis, &step);
        verdict = is_interrupted(axis, actions) ? SVL_PROCEDURE_INTERRUPTED : verdict;
        ended |= verdict != SVL_PROCEDURE_RUNS ? end(channel, verdict) : 0;
    }
    return ended;
}

void svl_channel_settle_tuning(struct svl_channel *channel)
{
    struct svl_tuner *tuner = &channel->tuner;
    channel->axis.gauges.outputs |= tuner->outputs;
    svl_tuner_settle(tuner, &channel->axis.config->settings);
    if (tuner->findings.count > 0) {
        atomic_store(&tuner->findings.ready, true);
    }
}

static bool is_of_load(struct svl_finding finding)
{
    return finding.offset == offsetof(struct svl_axis_settings, gain.inertia_ratio) ||
           finding.offset == offsetof(struct svl_axis_settings, compensation.gravity_pu) ||
           finding.offset ==
               offsetof(struct svl_axis_settings, compensation.positive_friction_pu) ||
           finding.offset == offsetof(struct svl_axis_settings, compensation.negative_friction_pu);
}

static void adopt(struct svl_drive *drive, unsigned axis, struct svl_finding finding)
{
    struct svl_dictionary *dictionary = &drive->dictionary;
    const struct svl_entry entry =
        svl_dictionary_adopt(dictionary, axis, finding.offset, finding.value);
    /* The running estimates would fill the log. */
    const bool routine =
        drive->channels[axis].axis.config->settings.adaptation.inertia && is_of_load(finding);
    if (entry.row != NULL && !routine) {
        svl_events_post(&drive->events,
                        (struct svl_event){SVL_EVENT_ADOPTED,
                                           entry.axis,
                                           {svl_row_number(drive->model, entry.row),
                                            (int32_t)svl_dictionary_read(dictionary, entry)}});
    }
}

void svl_drive_adopt_findings(struct svl_drive *drive)
{
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        struct svl_findings *findings = &drive->channels[axis].tuner.findings;
        if (!atomic_load(&findings->ready)) {
            continue;
        }
        for (unsigned i = 0; i < findings->count; i++) {
            adopt(drive, axis, findings->list[i]);
        }
        svl_dictionary_commit(&drive->dictionary);
        findings->count = 0;
        atomic_store(&findings->ready, false);
    }
}

void svl_channel_observe_tuning(const struct svl_channel *channel, struct svl_signals *signals)
{
    const struct svl_tuner *tuner = &channel->tuner;
    const struct svl_axis_settings *settings = &channel->axis.config->settings;
    const struct svl_identification_settings *test = &settings->identification;
    const float per_nm = 1.0f / settings->motor.rated_torque_nm;
    const struct svl_switching *switching = &channel->axis.cascade.switching;
    const struct svl_cascade_gains *gains = &channel->axis.config->gains;
    signals->tuning = (struct svl_tuning_signals){
        .busy = svl_channel_identifies(channel),
        .succeeded = tuner->verdict == SVL_PROCEDURE_DONE,
        .test_turns = svl_test_top_rad_s(test) * test->ramp_s / SVL_TWO_PI,
        .inertia_ratio = svl_inertia_ratio(&tuner->load, settings),
        .friction_pu = tuner->load.friction_nm * per_nm,
        .gravity_pu = tuner->load.gravity_nm * per_nm,
        .resonance_hz = tuner->resonance_hz,
        .observed_load_pu = channel->axis.cascade.compensation.disturbance_nm * per_nm,
        .second_gain_share = switching->share,
        .position_per_s = settings->gain.position_per_s +
                          switching->position_share * gains->switching.extra_rad_s_per_count *
                              gains->counts_per_rad,
    };
}
