#include "host/base/arena.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* One allocation a piece, so that a sanitizer sees each piece's bounds. */
struct svl_arena_block {
    struct svl_arena_block *older;
    max_align_t data[];
};

void *svl_arena_array(struct svl_arena *self, size_t count, size_t item_size)
{
    struct svl_arena_block *block = NULL;
    if (item_size == 0 || count <= (SIZE_MAX - sizeof *block) / item_size) {
        block = calloc(1, sizeof *block + count * item_size);
    }
    if (block == NULL) {
        (void)fputs("servoloom: out of memory\n", stderr);
        exit(2);
    }
    block->older = self->newest;
    self->newest = block;
    return block->data;
}

void *svl_arena_extend(struct svl_arena *self, void *items, size_t count, size_t item_size)
{
    /* Room doubles, so the array is full exactly when its count is a power of two. */
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *larger = svl_arena_array(self, count == 0 ? 1 : 2 * count, item_size);
    return count == 0 ? larger : memcpy(larger, items, count * item_size);
}

char *svl_arena_copy(struct svl_arena *self, const char *text)
{
    if (text == NULL) {
        return NULL;
    }
    const size_t size = strlen(text) + 1;
    return memcpy(svl_arena_array(self, size, 1), text, size);
}

char *svl_arena_format(struct svl_arena *self, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);

    const size_t size = length < 0 ? 1 : (size_t)length + 1;
    char *text = svl_arena_array(self, size, 1);
    va_start(arguments, format);
    (void)vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

void svl_arena_free(struct svl_arena *self)
{
    while (self->newest != NULL) {
        struct svl_arena_block *block = self->newest;
        self->newest = block->older;
        free(block);
    }
}
