/* The firmware's codes and states in plain English, with the keys of the model at hand. */
#pragma once

#include "sim/node.h"

struct svl_words {
    char text[400];
};

struct svl_words svl_words_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* One line with the cause and the cure. */
struct svl_words svl_event_words(const struct svl_drive *drive, const struct svl_event *event);

/* "H05_00 = 2 is refused: ...", with the cure. */
struct svl_words svl_refusal_words(const struct svl_model *model, struct svl_entry entry,
                                   enum svl_refusal refusal, int64_t raw);

/* Why an enable does not put the power on. */
struct svl_words svl_held_enable_words(const struct svl_drive *drive, unsigned axis);

struct svl_words svl_homing_objection_words(enum svl_homing_objection objection);

/* One of svl_state_words[], which ends with NULL. */
const char *svl_state_word(const struct svl_drive *drive, unsigned axis);
extern const char *const svl_state_words[];

enum {
    SVL_MOST_REASONS = 8
};

struct svl_reasons {
    struct svl_words list[SVL_MOST_REASONS];
    size_t count;
};

static inline void svl_reasons_add(struct svl_reasons *self, struct svl_words words)
{
    if (self->count < SVL_MOST_REASONS) {
        self->list[self->count++] = words;
    }
}

/* What holds the axis still. The list is empty while it is told to move and nothing is in the way.
 */
void svl_why_not_moving(const struct svl_node *node, unsigned axis, struct svl_reasons *reasons);
