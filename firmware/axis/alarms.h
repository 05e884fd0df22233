/*
 * An axis's alarms: the model's table turns causes into alarms. A warning lasts as long as its
 * cause. A fault stays until it is reset with its cause gone, and goes into the history.
 */
#pragma once

#include "firmware/base/events.h"
#include "firmware/base/model.h"

enum {
    SVL_MAX_ALARMS = 160
};

struct svl_history {
    struct svl_fault_record records[SVL_HISTORY_LENGTH]; /* the newest first; number 0 is none */
    uint32_t changes;
};

struct svl_alarms {
    const struct svl_model *model;
    struct svl_reporter reporter;
    bool active[SVL_MAX_ALARMS];
    bool forced[SVL_MAX_ALARMS];
    bool forcing_changed;
    uint64_t causes;
    uint64_t own_causes; /* those of the model's hooks */
    uint16_t al_code;    /* of the bus's last error */

    const struct svl_alarm *shown; /* the first fault, or else the last warning, or NULL */
    enum svl_reaction reaction;    /* the most severe of those that are active */
    bool has_warning;
    unsigned fresh_records;    /* in the history, that belong to the faults now active */
    bool history_has_warnings; /* these two are the settings of the same names */
    int32_t history_repeats;
    struct svl_history history;
};

/* Each millisecond. `moment` goes into the history with each new fault. */
void svl_alarms_update(struct svl_alarms *self, uint64_t causes,
                       const struct svl_fault_record *moment);

/* Before an update. */
static inline void svl_alarms_set_al_code(struct svl_alarms *self, uint16_t al_code)
{
    self->forcing_changed = self->forcing_changed || al_code != self->al_code;
    self->al_code = al_code;
}

/* Likewise. */
static inline void svl_alarms_set_own_causes(struct svl_alarms *self, uint64_t own_causes)
{
    self->forcing_changed = self->forcing_changed || own_causes != self->own_causes;
    self->own_causes = own_causes;
}

/* Whether an update with these causes could change anything. */
static inline bool svl_alarms_are_stale(const struct svl_alarms *self, uint64_t causes)
{
    return causes != self->causes || self->forcing_changed;
}

/* Clears the faults that have one of these causes, where it has gone. */
void svl_alarms_reset(struct svl_alarms *self, uint64_t causes);

/* The first alarm that this cause raises, or NULL. */
const struct svl_alarm *svl_alarm_for(const struct svl_model *model, enum svl_cause cause,
                                      uint16_t al_code);

/* Act as if the alarm's cause were there, or stop doing so. It may be called from the background.
 */
void svl_alarms_force(struct svl_alarms *self, const struct svl_alarm *alarm, bool on);

void svl_alarms_clear_history(struct svl_alarms *self);

/* 0 is the alarm that is shown, if any; 1 is the fault before that, and so on. */
struct svl_fault_record svl_alarms_recall(const struct svl_alarms *self, int32_t index);

static inline bool svl_alarms_have_fault(const struct svl_alarms *self)
{
    return self->reaction != SVL_REACTION_WARN;
}
