/*
 * Manual control: the source that commands an axis for an operator, in place of the terminals or a
 * master. It changes no setting, and limits, alarms and safe torque off act on it as on any source.
 *
 * Nothing goes on by itself. A jog is a lease, and so is the hold on the axis: both run out in the
 * drive's own time, and end in a stop on the ramp. A fault takes the enable away for good.
 *
 * Requests come from the background and change the state in place. A step that finds one half done
 * does nothing, and leaves the demand of the millisecond before.
 */
#pragma once

#include "firmware/axis/axis.h"
#include "firmware/base/manual_request.h"

enum svl_manual_task {
    SVL_TASK_NONE,
    SVL_TASK_JOG,
    SVL_TASK_LEGS,
    SVL_TASK_TABLE,
    SVL_TASK_HOMING,
};

/* How the last task ended. */
enum svl_manual_outcome {
    SVL_OUTCOME_NONE,
    SVL_OUTCOME_DONE,
    SVL_OUTCOME_STOPPED,
    SVL_OUTCOME_LEASE_ENDED,
    SVL_OUTCOME_AT_LIMIT,
    SVL_OUTCOME_INTERRUPTED, /* by a fault, the loss of power, or an emergency stop */
    SVL_OUTCOME_HOMING_FAILED,
};

/* The drive's own homing, as its present source of commands would do it. */
struct svl_manual_homing {
    struct svl_homing_plan plan;
    int32_t offset_units; /* what the origin is then called */
    enum svl_homing_objection objection;
};

struct svl_manual {
    uint32_t holder; /* enum svl_operator */
    bool editing;    /* the background is in the middle of a request */
    bool enable;
    bool leaving; /* the axis is given back once its power is off */
    bool teaches;
    uint8_t last_refusal;
    uint32_t patience_ms;
    uint32_t silent_ms;

    enum svl_manual_task task;
    enum svl_manual_outcome outcome;
    bool begun; /* the leg, or the homing */
    bool relative;
    uint8_t leg;
    uint8_t leg_count;
    uint16_t cycles;
    uint32_t cycles_done;
    uint32_t jog_left_ms;
    uint32_t waited_ms;
    int32_t gear_remainder;
    int64_t taught_units;
    struct svl_order order;
    union {
        struct svl_leg legs[SVL_MAX_LEGS];
        struct svl_manual_homing homing;
    } of;
};

/* While it is, the other sources are not heeded. */
static inline bool svl_manual_is_held(const struct svl_manual *self)
{
    return self->holder != SVL_OPERATOR_NONE;
}

/* From the background. `homing` is read only for SVL_MANUAL_HOME. */
enum svl_manual_refusal svl_manual_ask(struct svl_manual *self, const struct svl_axis *axis,
                                       const struct svl_manual_request *request,
                                       const struct svl_manual_homing *homing);

/* Each millisecond while the axis is held: fills in its demand, but for the bounds. */
void svl_manual_step(struct svl_manual *self, struct svl_axis *axis);

static inline void svl_manual_end_task(struct svl_manual *self, enum svl_manual_outcome outcome)
{
    if (self->task != SVL_TASK_NONE) {
        self->task = SVL_TASK_NONE;
        self->outcome = outcome;
    }
}

static inline void svl_manual_report(const struct svl_axis *axis, enum svl_manual_notice notice,
                                     uint32_t who, int32_t argument)
{
    svl_events_post(axis->reporter.events,
                    (struct svl_event){SVL_EVENT_MANUAL,
                                       axis->reporter.axis,
                                       {(int32_t)notice, (int32_t)who, argument}});
}
