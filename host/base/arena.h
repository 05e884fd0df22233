/*
 * Memory that is given out piece by piece and freed all at once. A zeroed arena is an empty one.
 *
 * No call fails: every input has a size limit, so a lack of memory ends the program with a message.
 */
#pragma once

#include <stddef.h>

struct svl_arena {
    struct svl_arena_block *newest;
};

/* Zeroed, and aligned for any type. */
void *svl_arena_array(struct svl_arena *self, size_t count, size_t item_size);

/* The array, moved if need be, with room for one more item. It must have grown by this alone. */
void *svl_arena_extend(struct svl_arena *self, void *items, size_t count, size_t item_size);

/* A copy of the text; NULL for NULL. */
char *svl_arena_copy(struct svl_arena *self, const char *text);

char *svl_arena_format(struct svl_arena *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

void svl_arena_free(struct svl_arena *self);
