#include "host/scenario/chronicle.h"

void svl_chronicle_init(struct svl_chronicle *self, size_t signal_count)
{
    *self = (struct svl_chronicle){0};
    self->envelopes = svl_arena_array(&self->arena, signal_count, sizeof *self->envelopes);
}

void svl_chronicle_mark(struct svl_chronicle *self, struct svl_mark mark)
{
    if (self->mark_count >= SVL_CHRONICLE_MAX_MARKS && mark.kind != SVL_MARK_FAILURE) {
        self->marks_left_out++;
        return;
    }
    mark.text = svl_arena_copy(&self->arena, mark.text);
    self->marks = svl_arena_extend(&self->arena, self->marks, self->mark_count, sizeof mark);
    self->marks[self->mark_count++] = mark;
}

void svl_chronicle_free(struct svl_chronicle *self)
{
    svl_arena_free(&self->arena);
}
