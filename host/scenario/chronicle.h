/* What is kept of one run of a scenario, for its plot: each traced signal, and what happened when.
 */
#pragma once

#include "host/base/arena.h"
#include "host/scenario/envelope.h"

enum {
    SVL_CHRONICLE_MAX_MARKS = 2000 /* past these, only a failure is kept */
};

/* In rising order of weight. */
enum svl_mark_kind {
    SVL_MARK_STEP,
    SVL_MARK_ALARM,
    SVL_MARK_FAILURE,
};

struct svl_mark {
    enum svl_mark_kind kind;
    double time_s;
    int line; /* of the scenario; 0 for an alarm */
    const char *text;
};

struct svl_chronicle {
    struct svl_arena arena;
    struct svl_envelope *envelopes;
    struct svl_mark *marks; /* in the order of time */
    size_t mark_count;
    size_t marks_left_out;
};

void svl_chronicle_init(struct svl_chronicle *self, size_t signal_count);

/* Copies the mark's text. */
void svl_chronicle_mark(struct svl_chronicle *self, struct svl_mark mark);

void svl_chronicle_free(struct svl_chronicle *self);
