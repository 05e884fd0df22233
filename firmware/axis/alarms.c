#include "firmware/axis/alarms.h"

#include <string.h>

enum {
    WORD_BITS = 32
};

void svl_alarms_init(struct svl_alarms *self, const struct svl_model *model,
                     struct svl_reporter reporter)
{
    memset(self, 0, sizeof *self);
    self->model = model;
    self->reporter = reporter;
    for (size_t i = 0; i < model->alarm_count; i++) {
        self->next_row[i] = self->first_row[model->alarms[i].cause];
        self->first_row[model->alarms[i].cause] = (uint8_t)(i + 1);
    }
}

/* The lowest row of the set from this one on, or SVL_MAX_ALARMS. */
static size_t next_in(const uint32_t set[SVL_ALARM_SET_WORDS], size_t row)
{
    for (; row < SVL_MAX_ALARMS; row += WORD_BITS - row % WORD_BITS) {
        const uint32_t rest = set[row / WORD_BITS] >> row % WORD_BITS;
        if (rest != 0) {
            return row + (size_t)__builtin_ctz(rest);
        }
    }
    return SVL_MAX_ALARMS;
}

static bool is_fault(const struct svl_alarm *alarm)
{
    return alarm->reaction != SVL_REACTION_WARN;
}

static bool fits_al_code(const struct svl_alarm *alarm, uint16_t code)
{
    return alarm->al_codes[0] == 0 ||
           (code != 0 && (code == alarm->al_codes[0] || code == alarm->al_codes[1]));
}

bool svl_alarms_is_caused(const struct svl_alarms *self, size_t number)
{
    const struct svl_alarm *alarm = &self->model->alarms[number];
    return self->forced[number] ||
           (svl_alarms_have_cause(self, alarm->cause) && fits_al_code(alarm, self->al_code));
}

static void set_active(struct svl_alarms *self, size_t number, bool active)
{
    self->active[number] = active;
    self->raised += active ? 1 : 0;
    self->active_set[number / WORD_BITS] ^= 1u << number % WORD_BITS;
    svl_report(self->reporter, active ? SVL_EVENT_ALARM_RAISED : SVL_EVENT_ALARM_CLEARED,
               (int32_t)number);
    const struct svl_alarm *alarm = &self->model->alarms[number];
    if (active && (self->shown == NULL || !is_fault(self->shown))) {
        self->shown = alarm;
    } else if (!active && self->shown == alarm) {
        self->shown = NULL;
    }
}

static void summarise(struct svl_alarms *self)
{
    self->reaction = SVL_REACTION_WARN;
    self->has_warning = false;
    for (size_t i = next_in(self->active_set, 0); i < SVL_MAX_ALARMS;
         i = next_in(self->active_set, i + 1)) {
        const struct svl_alarm *alarm = &self->model->alarms[i];
        if (self->shown == NULL || (is_fault(alarm) && !is_fault(self->shown))) {
            self->shown = alarm;
        }
        self->reaction = alarm->reaction > self->reaction ? alarm->reaction : self->reaction;
        self->has_warning = self->has_warning || !is_fault(alarm);
    }
    if (!svl_alarms_have_fault(self)) {
        self->fresh_records = 0;
    }
}

static bool is_noteworthy(const struct svl_alarms *self, const struct svl_alarm *alarm)
{
    for (int32_t i = 0; i < self->history_repeats && i < SVL_HISTORY_LENGTH; i++) {
        if (svl_history_at(&self->history, (size_t)i)->number == alarm->number) {
            return false;
        }
    }
    return !alarm->unrecorded && (is_fault(alarm) || self->history_has_warnings);
}

static void record(struct svl_alarms *self, const struct svl_alarm *alarm,
                   const struct svl_fault_record *moment)
{
    struct svl_history *history = &self->history;
    history->newest = (history->newest + SVL_HISTORY_LENGTH - 1) % SVL_HISTORY_LENGTH;
    history->ring[history->newest] = *moment;
    history->ring[history->newest].number = alarm->number;
    self->history.changes++;
    self->fresh_records++;
}

/* The rows that are active, or may have to be. */
static void find_concerned(const struct svl_alarms *self, uint32_t rows[SVL_ALARM_SET_WORDS])
{
    for (size_t word = 0; word < SVL_ALARM_SET_WORDS; word++) {
        rows[word] = self->was_forced ? UINT32_MAX : self->active_set[word];
    }
    for (size_t group = 0; group < SVL_CAUSE_GROUPS; group++) {
        for (uint64_t rest = self->causes[group]; rest != 0; rest &= rest - 1) {
            const size_t cause = group * SVL_CAUSES_PER_GROUP + (size_t)__builtin_ctzll(rest);
            for (size_t row = self->first_row[cause]; row != 0; row = self->next_row[row - 1]) {
                rows[(row - 1) / WORD_BITS] |= 1u << (row - 1) % WORD_BITS;
            }
        }
    }
}

void svl_alarms_update(struct svl_alarms *self, const struct svl_fault_record *moment)
{
    self->is_stale = false;
    uint32_t rows[SVL_ALARM_SET_WORDS];
    find_concerned(self, rows);
    for (size_t i = next_in(rows, 0); i < self->model->alarm_count; i = next_in(rows, i + 1)) {
        const struct svl_alarm *alarm = &self->model->alarms[i];
        const bool caused = svl_alarms_is_caused(self, i);
        if (caused && !self->active[i]) {
            set_active(self, i, true);
            if (is_noteworthy(self, alarm)) {
                record(self, alarm, moment);
            }
        } else if (!caused && self->active[i] && (!is_fault(alarm) || alarm->clears_itself)) {
            set_active(self, i, false);
        }
    }
    summarise(self);
}

void svl_alarms_reset(struct svl_alarms *self, uint64_t causes)
{
    for (size_t i = next_in(self->active_set, 0); i < SVL_MAX_ALARMS;
         i = next_in(self->active_set, i + 1)) {
        const struct svl_alarm *alarm = &self->model->alarms[i];
        const unsigned cause = alarm->cause < SVL_FIRST_DRIVE_CAUSE ? alarm->cause : SVL_CAUSE_NONE;
        if (!is_fault(alarm) || !svl_has_cause(causes, cause)) {
            continue;
        }
        if (alarm->needs_restart || svl_alarms_is_caused(self, i)) {
            svl_report(self->reporter, SVL_EVENT_RESET_REFUSED, (int32_t)i);
        } else {
            set_active(self, i, false);
        }
    }
    summarise(self);
}

const struct svl_alarm *svl_alarm_for(const struct svl_model *model, enum svl_cause cause,
                                      uint16_t al_code)
{
    for (size_t i = 0; cause != SVL_CAUSE_NONE && i < model->alarm_count; i++) {
        if (model->alarms[i].cause == cause && fits_al_code(&model->alarms[i], al_code)) {
            return &model->alarms[i];
        }
    }
    return NULL;
}

void svl_alarms_force(struct svl_alarms *self, const struct svl_alarm *alarm, bool on)
{
    self->forced[alarm - self->model->alarms] = on;
    self->was_forced = true;
    atomic_signal_fence(memory_order_release);
    self->is_stale = true;
}

void svl_alarms_clear_history(struct svl_alarms *self)
{
    memset(self->history.ring, 0, sizeof self->history.ring);
    self->history.changes++;
    self->fresh_records = 0;
}

struct svl_fault_record svl_alarms_recall(const struct svl_alarms *self, int32_t index)
{
    if (index > 0) {
        const uint32_t place = (uint32_t)index - 1 + self->fresh_records;
        return place < SVL_HISTORY_LENGTH ? *svl_history_at(&self->history, place)
                                          : (struct svl_fault_record){0};
    }
    const int32_t number = self->shown != NULL ? self->shown->number : 0;
    for (size_t i = 0; i < self->fresh_records && i < SVL_HISTORY_LENGTH; i++) {
        if (svl_history_at(&self->history, i)->number == number) {
            return *svl_history_at(&self->history, i);
        }
    }
    return (struct svl_fault_record){.number = number};
}
