#include "firmware/scope/recorder.h"

#include <string.h>

enum side {
    BELOW,
    LEVEL,
    ABOVE,
};

/* A tick touches nothing of a recorder that does not run, so this hands the whole of it over. */
static void set_state(struct svl_recorder *self, enum svl_recorder_state state)
{
    atomic_signal_fence(memory_order_seq_cst);
    atomic_store_explicit(&self->state, state, memory_order_relaxed);
    atomic_signal_fence(memory_order_seq_cst);
}

void svl_recorder_init(struct svl_recorder *self, uint32_t *ring, size_t ring_words)
{
    memset(self, 0, sizeof *self);
    self->ring = ring;
    self->ring_words = ring_words;
}

void svl_recorder_stop(struct svl_recorder *self)
{
    set_state(self, SVL_RECORDER_STOPPED);
}

void svl_recorder_rearm(struct svl_recorder *self)
{
    svl_recorder_stop(self);
    self->extent = (struct svl_extent){0};
    self->ticks_left = 1;
    atomic_store(&self->forced, false);
    set_state(self, self->row_words > 0 ? SVL_RECORDER_WAITING : SVL_RECORDER_STOPPED);
}

bool svl_recorder_arm(struct svl_recorder *self, const struct svl_scope_lead *leads, unsigned count,
                      struct svl_scope_lead trigger_lead, const struct svl_sweep *sweep)
{
    svl_recorder_stop(self);
    unsigned words = 0;
    for (unsigned i = 0; i < count && count <= SVL_SCOPE_CHANNELS; i++) {
        for (unsigned word = 0; word < svl_words_of_kind(leads[i].kind); word++) {
            self->words[words++] = (const uint8_t *)leads[i].value + word * sizeof(uint32_t);
        }
    }
    const bool fits = words > 0 && sweep->divider > 0 && sweep->before < sweep->length &&
                      sweep->length <= self->ring_words / words;
    self->row_words = fits ? words : 0;
    self->sweep = *sweep;
    self->trigger_lead = trigger_lead;
    svl_recorder_rearm(self);
    return fits;
}

void svl_recorder_force(struct svl_recorder *self)
{
    atomic_store(&self->forced, true);
}

static int64_t whole_value(struct svl_scope_lead lead)
{
    return lead.kind == SVL_WORD_LONG ? *(const int64_t *)lead.value : *(const int32_t *)lead.value;
}

static enum side side_of(struct svl_scope_lead lead, const struct svl_scope_trigger *trigger)
{
    if (lead.kind == SVL_WORD_FLOAT) {
        const float value = *(const float *)lead.value;
        return value > trigger->level ? ABOVE : value < trigger->level ? BELOW : LEVEL;
    }
    const int64_t halves = 2 * whole_value(lead);
    return halves > trigger->level_halves ? ABOVE : halves < trigger->level_halves ? BELOW : LEVEL;
}

/* All that the trigger needs to know of a sample. */
static uint32_t take_reading(struct svl_scope_lead lead, const struct svl_scope_trigger *trigger)
{
    switch (trigger->type) {
    case SVL_SCOPE_AT_ONCE:
    case SVL_SCOPE_MANUAL:
        return 0;
    case SVL_SCOPE_BITS:
        return (((uint32_t)whole_value(lead) ^ trigger->pattern) & trigger->mask) == 0;
    case SVL_SCOPE_ALARM:
        return (uint32_t)whole_value(lead);
    default:
        return side_of(lead, trigger);
    }
}

static bool fires(enum svl_scope_trigger_type type, uint32_t last, uint32_t now)
{
    switch (type) {
    case SVL_SCOPE_RISING:
        return last == BELOW && now != BELOW;
    case SVL_SCOPE_FALLING:
        return last == ABOVE && now != ABOVE;
    case SVL_SCOPE_EITHER:
        return last != LEVEL && now != last;
    case SVL_SCOPE_ABOVE:
        return now == ABOVE;
    case SVL_SCOPE_BELOW:
        return now == BELOW;
    case SVL_SCOPE_BITS:
    case SVL_SCOPE_ALARM:
        return now != last && now != 0;
    default:
        return type == SVL_SCOPE_AT_ONCE;
    }
}

static bool is_triggered(struct svl_recorder *self)
{
    const struct svl_scope_trigger *trigger = &self->sweep.trigger;
    const uint32_t now = take_reading(self->trigger_lead, trigger);
    const uint32_t last = self->extent.count > 0 ? self->last_reading : now;
    self->last_reading = now;
    if (self->extent.count < self->sweep.before) {
        return trigger->type == SVL_SCOPE_ALARM && fires(trigger->type, last, now);
    }
    return fires(trigger->type, last, now) ||
           atomic_load_explicit(&self->forced, memory_order_relaxed);
}

void svl_recorder_sample(struct svl_recorder *self, uint32_t tick)
{
    struct svl_extent *extent = &self->extent;
    const struct svl_sweep *sweep = &self->sweep;
    const unsigned words = self->row_words;
    uint32_t *row = self->ring + (size_t)extent->next_row * words;
    for (unsigned i = 0; i < words; i++) {
        memcpy(&row[i], self->words[i], sizeof row[i]);
    }
    if (!extent->has_trigger && is_triggered(self)) {
        extent->has_trigger = true;
        extent->trigger = extent->next;
        set_state(self, SVL_RECORDER_TRIGGERED);
    }
    self->ticks_left = sweep->divider;
    extent->last_tick = tick;
    extent->next++;
    extent->next_row = extent->next_row + 1 < sweep->length ? extent->next_row + 1 : 0;
    extent->count += extent->count < sweep->length ? 1 : 0;
    if (extent->has_trigger && extent->next - extent->trigger == sweep->length - sweep->before) {
        set_state(self, SVL_RECORDER_DONE);
    }
}

struct svl_extent svl_recorder_extent(const struct svl_recorder *self)
{
    for (;;) {
        const uint32_t next = self->extent.next;
        atomic_signal_fence(memory_order_seq_cst);
        const struct svl_extent extent = self->extent;
        atomic_signal_fence(memory_order_seq_cst);
        if (next == self->extent.next) {
            return extent;
        }
    }
}

static bool holds(const struct svl_extent *extent, uint32_t first, uint32_t count)
{
    const uint32_t age = extent->next - first;
    return count <= age && age <= extent->count;
}

bool svl_recorder_read(const struct svl_recorder *self, uint32_t first, uint32_t count,
                       uint32_t *rows)
{
    const struct svl_extent before = svl_recorder_extent(self);
    if (count == 0 || !holds(&before, first, count)) {
        return count == 0;
    }
    const uint32_t length = self->sweep.length;
    const size_t row = (before.next_row + length - (before.next - first)) % length;
    const size_t to_end = length - row < count ? length - row : count;
    const size_t words = self->row_words;
    memcpy(rows, self->ring + row * words, to_end * words * sizeof *rows);
    memcpy(rows + to_end * words, self->ring, (count - to_end) * words * sizeof *rows);

    const struct svl_extent after = svl_recorder_extent(self);
    return holds(&after, first, count);
}
