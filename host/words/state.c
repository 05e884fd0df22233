/* An axis's state in one word. */
#include "host/words/words.h"

enum state {
    STARTING,
    NOT_READY,
    READY,
    ENABLING,
    RUNNING,
    STOPPING,
    FAULT
};

const char *const svl_state_words[] = {
    [STARTING] = "starting", [NOT_READY] = "not-ready", [READY] = "ready", [ENABLING] = "enabling",
    [RUNNING] = "running",   [STOPPING] = "stopping",   [FAULT] = "fault", NULL,
};

const char *svl_state_word(const struct svl_drive *drive, unsigned axis)
{
    static const enum state STATES[SVL_AXIS_STATE_COUNT] = {
        [SVL_AXIS_STARTING] = STARTING,   [SVL_AXIS_OFF] = READY,
        [SVL_AXIS_ENERGISING] = ENABLING, [SVL_AXIS_RELEASING] = ENABLING,
        [SVL_AXIS_RUNNING] = RUNNING,     [SVL_AXIS_STOPPING] = STOPPING,
        [SVL_AXIS_ENGAGING] = STOPPING,   [SVL_AXIS_COASTING] = READY,
    };
    const struct svl_axis *owner = &drive->channels[axis].axis;
    const enum state state = STATES[owner->power.state];
    if (svl_alarms_have_fault(&owner->alarms)) {
        return svl_state_words[FAULT];
    }
    return svl_state_words[state == READY && !owner->ready ? NOT_READY : state];
}
