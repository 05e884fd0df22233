/*
 * An axis's tuning functions: the procedures that take the axis for a while, and those that watch
 * it at work, for its load, for ringing and for sway. All they change goes through the findings.
 */
#pragma once

#include "firmware/base/actions.h"
#include "firmware/tuning/load_procedures.h"
#include "firmware/tuning/motor_procedures.h"
#include "firmware/tuning/resonance.h"
#include "firmware/tuning/response_procedure.h"
#include "firmware/tuning/sway.h"

struct svl_tuner {
    enum svl_action procedure; /* the one that runs, or SVL_ACTION_NONE */
    uint32_t elapsed_ms;
    union {
        struct svl_inertia_procedure inertia;
        struct svl_cogging_procedure cogging;
        struct svl_angle_procedure angle;
        struct svl_winding_procedure winding;
        struct svl_response_procedure response;
    } of;
    struct svl_response_plan response_plan;
    const struct svl_trial_move *move; /* SVL_ACTION_TRY_MOVES lasts until this is NULL */
    enum svl_verdict verdict;          /* of the last one */
    uint32_t outputs; /* a set of enum svl_output_function, which tell of earlier ones */
    bool backwards;   /* the test moves of this one set out the negative way */

    float current_sum_a; /* over this millisecond */
    bool owes_solution;  /* of the next */
    struct svl_load_fit online;
    struct svl_resonance resonance;
    struct svl_sway_finder sway;
    struct svl_findings findings;

    struct svl_load load; /* the last that was found */
    float resonance_hz;
};

static inline bool svl_tuner_is_idle(const struct svl_tuner *self,
                                     const struct svl_axis_settings *settings)
{
    return self->procedure == SVL_ACTION_NONE && !settings->adaptation.inertia &&
           settings->adaptation.notches == 0 && !settings->adaptation.listens &&
           !settings->adaptation.sway && !self->resonance.ringing_down;
}

void svl_tuner_begin(struct svl_tuner *self, enum svl_action procedure);

/* Each tick, ahead of the axis, unless idle. `tick` counts them. */
void svl_tuner_tick(struct svl_tuner *self, uint32_t tick, struct svl_cascade *cascade,
                    const struct svl_cascade_gains *gains,
                    const struct svl_axis_settings *settings);

/* Each millisecond in which the axis runs. It fills in the step's torque, time and findings. */
enum svl_verdict svl_tuner_step(struct svl_tuner *self, struct svl_procedure_step *step,
                                const struct svl_cascade_gains *gains);

/* Each millisecond in which it does not. */
void svl_tuner_rest(struct svl_tuner *self);

void svl_tuner_clear_notches(struct svl_tuner *self, const struct svl_axis_settings *settings);

/* A period after each step, which has enough to do: solves the running estimate of the load. */
void svl_tuner_settle(struct svl_tuner *self, const struct svl_axis_settings *settings);
