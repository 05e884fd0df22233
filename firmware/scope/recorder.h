/*
 * A triggered recorder. It copies 32-bit words, through pointers, into a ring that its owner hands
 * in. A 64-bit value takes two words, so a position loses no count at any rate.
 *
 * Ticks call svl_recorder_is_due() and svl_recorder_sample(). Everything else is for the
 * background, and a tick may interrupt it at any point.
 */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SVL_SCOPE_CHANNELS = 16,
    SVL_SCOPE_ROW_WORDS = 2 * SVL_SCOPE_CHANNELS,
};

enum svl_word_kind {
    SVL_WORD_FLOAT,
    SVL_WORD_INT,
    SVL_WORD_LONG,
};

union svl_word {
    float real;
    int32_t whole;
    int64_t wide;
};

static inline unsigned svl_words_of_kind(enum svl_word_kind kind)
{
    return kind == SVL_WORD_LONG ? 2 : 1;
}

struct svl_scope_lead {
    const void *value;
    enum svl_word_kind kind;
};

/*
 * A trigger looks at the samples, and not at the ticks between them. It waits until the part before
 * it is full; only an alarm, which will not come again, cuts that part short.
 */
enum svl_scope_trigger_type {
    SVL_SCOPE_AT_ONCE, /* at once */
    SVL_SCOPE_RISING,  /* from below the level, to it or above */
    SVL_SCOPE_FALLING, /* from above the level, to it or below */
    SVL_SCOPE_EITHER,
    SVL_SCOPE_ABOVE,
    SVL_SCOPE_BELOW,
    SVL_SCOPE_BITS,   /* the bits of the mask come to equal the pattern */
    SVL_SCOPE_ALARM,  /* the value changes, and not to zero */
    SVL_SCOPE_MANUAL, /* only when forced; until then the ring rolls */
    SVL_SCOPE_TRIGGER_COUNT,
};

struct svl_scope_trigger {
    enum svl_scope_trigger_type type;
    float level;          /* for a float */
    int64_t level_halves; /* for the others: twice the level, so that it may lie between values */
    uint32_t mask;
    uint32_t pattern;
};

struct svl_sweep {
    uint32_t divider; /* ticks from one sample to the next */
    uint32_t length;  /* samples */
    uint32_t before;  /* of them, ahead of the trigger's own */
    struct svl_scope_trigger trigger;
};

enum svl_recorder_state {
    SVL_RECORDER_STOPPED,
    SVL_RECORDER_DONE,
    SVL_RECORDER_WAITING,
    SVL_RECORDER_TRIGGERED,
};

/* What the ring holds. Samples are numbered from 0 at arming, and the numbers wrap. */
struct svl_extent {
    uint32_t next;      /* the number of the sample to come */
    uint32_t next_row;  /* and its place */
    uint32_t count;     /* that are held */
    uint32_t last_tick; /* of the newest */
    uint32_t trigger;   /* the number of that sample */
    bool has_trigger;
};

struct svl_recorder {
    atomic_uint state; /* enum svl_recorder_state */
    uint32_t ticks_left;
    atomic_bool forced;
    struct svl_extent extent;
    uint32_t last_reading; /* what the trigger made of the last sample */

    uint32_t *ring;
    size_t ring_words;
    struct svl_sweep sweep;
    struct svl_scope_lead trigger_lead;
    unsigned row_words;
    const void *words[SVL_SCOPE_ROW_WORDS];
};

/* Stopped and empty. The ring must last. */
void svl_recorder_init(struct svl_recorder *self, uint32_t *ring, size_t ring_words);

/* False, and stopped, if the sweep is impossible or does not fit the ring. */
bool svl_recorder_arm(struct svl_recorder *self, const struct svl_scope_lead *leads, unsigned count,
                      struct svl_scope_lead trigger_lead, const struct svl_sweep *sweep);

/* Again as it was last armed: normal mode is a single one, read out and armed again. */
void svl_recorder_rearm(struct svl_recorder *self);

/* What it holds can still be read. */
void svl_recorder_stop(struct svl_recorder *self);

/* Triggers at the first sample that has the part before it full. */
void svl_recorder_force(struct svl_recorder *self);

struct svl_extent svl_recorder_extent(const struct svl_recorder *self);

/* Copies samples, from this number on. False if the ring does not hold them, or did not stay so. */
bool svl_recorder_read(const struct svl_recorder *self, uint32_t first, uint32_t count,
                       uint32_t *rows);

static inline enum svl_recorder_state svl_recorder_state(const struct svl_recorder *self)
{
    return atomic_load_explicit(&self->state, memory_order_relaxed);
}

static inline bool svl_recorder_runs(const struct svl_recorder *self)
{
    return svl_recorder_state(self) >= SVL_RECORDER_WAITING;
}

/* Once each tick. If it is true, svl_recorder_sample() follows. */
static inline bool svl_recorder_is_due(struct svl_recorder *self)
{
    return svl_recorder_runs(self) && --self->ticks_left == 0;
}

void svl_recorder_sample(struct svl_recorder *self, uint32_t tick);
