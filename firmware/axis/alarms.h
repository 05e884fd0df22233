/*
 * An axis's alarms: the model's table turns causes into alarms. A warning lasts as long as its
 * cause. A fault stays until it is reset with its cause gone, and goes into the history.
 */
#pragma once

#include "firmware/base/events.h"
#include "firmware/base/model.h"

enum {
    SVL_MAX_ALARMS = 160,
    SVL_ALARM_SET_WORDS = SVL_MAX_ALARMS / 32,
};

struct svl_history {
    struct svl_fault_record ring[SVL_HISTORY_LENGTH];
    uint32_t newest;
    uint32_t changes;
};

/* The newest has the age 0. Number 0 is none. */
static inline const struct svl_fault_record *svl_history_at(const struct svl_history *self,
                                                            size_t age)
{
    return &self->ring[(self->newest + age) % SVL_HISTORY_LENGTH];
}

struct svl_alarms {
    const struct svl_model *model;
    struct svl_reporter reporter;
    bool active[SVL_MAX_ALARMS];
    bool forced[SVL_MAX_ALARMS];
    bool was_forced;                          /* any of them, ever */
    uint32_t active_set[SVL_ALARM_SET_WORDS]; /* `active` again, as bits */

    /* The rows of each cause as a chain, so that a tick need not search. They count from 1. */
    uint8_t first_row[SVL_CAUSE_GROUPS * SVL_CAUSES_PER_GROUP];
    uint8_t next_row[SVL_MAX_ALARMS];

    uint64_t causes[SVL_CAUSE_GROUPS];
    bool is_stale;    /* an update could change something */
    uint16_t al_code; /* of the bus's last error */

    const struct svl_alarm *shown; /* the first fault, or else the last warning, or NULL */
    enum svl_reaction reaction;    /* the most severe of those that are active */
    bool has_warning;
    uint32_t raised;           /* counts them, so that a display can tell a new one */
    unsigned fresh_records;    /* in the history, that belong to the faults now active */
    bool history_has_warnings; /* these two are the settings of the same names */
    int32_t history_repeats;
    struct svl_history history;
};

void svl_alarms_init(struct svl_alarms *self, const struct svl_model *model,
                     struct svl_reporter reporter);

/* Before an update: all the causes of one group that are present. */
static inline void svl_alarms_set_causes(struct svl_alarms *self, enum svl_cause_group group,
                                         uint64_t causes)
{
    if (causes != self->causes[group]) {
        self->causes[group] = causes;
        self->is_stale = true;
    }
}

/* Likewise. */
static inline void svl_alarms_set_al_code(struct svl_alarms *self, uint16_t al_code)
{
    if (al_code != self->al_code) {
        self->al_code = al_code;
        self->is_stale = true;
    }
}

static inline bool svl_alarms_have_cause(const struct svl_alarms *self, unsigned cause)
{
    return svl_has_cause(self->causes[cause / SVL_CAUSES_PER_GROUP], cause);
}

/* Each millisecond in which they are stale. `moment` goes into the history with each new fault. */
void svl_alarms_update(struct svl_alarms *self, const struct svl_fault_record *moment);

/* Whether the cause of this row of the model's table is there. */
bool svl_alarms_is_caused(const struct svl_alarms *self, size_t number);

/* Clears the faults that have one of these causes of the axis, where it has gone; or with
 * UINT64_MAX, those of any cause. */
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
