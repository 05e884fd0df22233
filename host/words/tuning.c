#include "host/words/tuning.h"

#include "host/words/names.h"

static const char *const SUBJECTS[SVL_ACTION_COUNT] = {
    [SVL_ACTION_IDENTIFY_INERTIA] = "inertia",
    [SVL_ACTION_IDENTIFY_COGGING] = "cogging",
    [SVL_ACTION_IDENTIFY_ANGLE] = "encoder angle",
    [SVL_ACTION_IDENTIFY_MOTOR] = "motor",
    [SVL_ACTION_IDENTIFY_RESPONSE] = "frequency response",
    [SVL_ACTION_TRY_MOVES] = "settling time",
};

static const char *const VERDICTS[] = {
    [SVL_PROCEDURE_DONE] = "is done",
    [SVL_PROCEDURE_TOO_LITTLE_MOTION] =
        "has failed, since the shaft did not follow; free it, or raise the gains or inertia ratio",
    [SVL_PROCEDURE_PHASES_SWAPPED] =
        "has failed, since the motor turns against its field; connect U, V and W in order",
    [SVL_PROCEDURE_INTERRUPTED] =
        "was cut short by a command, a fault, a limit or an emergency stop",
    [SVL_PROCEDURE_AXIS_BUSY] =
        "does not start; the axis must be disabled, and have no fault and no operator",
    [SVL_PROCEDURE_AT_TORQUE_LIMIT] =
        "has failed, since the torque is at its limit; the loop rings, or the shaft is blocked",
};

struct svl_words svl_verdict_words(enum svl_action procedure, enum svl_verdict verdict)
{
    return svl_words_format("the %s identification %s", SUBJECTS[procedure], VERDICTS[verdict]);
}

struct svl_words svl_tuning_event_words(const struct svl_model *model,
                                        const struct svl_event *event)
{
    if (event->code == SVL_EVENT_IDENTIFIED) {
        return svl_verdict_words(event->argument[0], event->argument[1]);
    }
    const struct svl_parameter *row = &model->parameters[event->argument[0]];
    return svl_words_format(
        "the drive has set %s = %s", row->key,
        svl_value_words(row, svl_type_widen(row->type, (uint32_t)event->argument[1])).text);
}
