/*
 * How commands reach the ticks. A single one is a word, which is written in place. Where a message
 * brings several in the background, the ticks go on with a copy of the old ones until all are
 * there.
 */
#pragma once

#include "firmware/dictionary/dictionary.h"

/* In the background, around the writes of one message. They do not nest. */
void svl_commands_hold(struct svl_dictionary *self);
void svl_commands_release(struct svl_dictionary *self);

/* From a tick that brings commands itself: they must not wait for the background. */
static inline void svl_commands_end_hold(struct svl_dictionary *self)
{
    atomic_store_explicit(&self->hold, SVL_HOLD_NONE, memory_order_relaxed);
}

static inline bool svl_commands_are_held(const struct svl_dictionary *self)
{
    return atomic_load_explicit(&self->hold, memory_order_relaxed) == SVL_HOLD_STANDS;
}

/* For a tick: those of each axis. */
static inline struct svl_commands *svl_commands_in_force(struct svl_dictionary *self)
{
    return svl_commands_are_held(self) ? self->held_commands : self->commands;
}

/* Whether the row is a command that svl_commands_take() can deal with. */
bool svl_command_is_plain(const struct svl_model *model, const struct svl_parameter *row);

/*
 * The quick way to judge and write a plain command, from the low bits of a word. False if the value
 * is anything but ordinary; then nothing has changed.
 */
bool svl_commands_take(struct svl_dictionary *self, const struct svl_entry *entry, uint32_t bits);
