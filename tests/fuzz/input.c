#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/fuzz/fuzz.h"

static void skip(struct input *self, size_t size)
{
    self->bytes += size;
    self->size -= size;
}

bool take_piece(struct input *self, struct input *piece)
{
    *piece = *self;
    const uint8_t *end = memmem(self->bytes, self->size, NEXT_PIECE, strlen(NEXT_PIECE));
    if (end == NULL) {
        skip(self, self->size);
        return piece->size > 0;
    }
    piece->size = (size_t)(end - self->bytes);
    skip(self, piece->size + strlen(NEXT_PIECE));
    return true;
}

size_t take_bytes(struct input *self, uint8_t *bytes, size_t most)
{
    const size_t size = self->size < most ? self->size : most;
    memcpy(bytes, self->bytes, size);
    skip(self, size);
    return size;
}

uint8_t take_byte(struct input *self)
{
    uint8_t byte = 0;
    take_bytes(self, &byte, 1);
    return byte;
}

uint16_t take_word(struct input *self)
{
    const uint8_t low = take_byte(self);
    return (uint16_t)(low | take_byte(self) << 8);
}

const struct svl_parameter *take_object(struct input *self, const struct svl_model *model)
{
    return &model->parameters[model->by_object[take_word(self) % model->object_count]];
}

void require(bool holds, const char *promise)
{
    if (!holds) {
        (void)fprintf(stderr, "ERROR: it does not hold that %s\n", promise);
        abort();
    }
}
