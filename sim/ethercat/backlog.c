#include "sim/ethercat/backlog.h"

#include <string.h>

void svl_backlog_clear(struct svl_backlog *self, size_t buffer_bytes)
{
    const size_t fitting = buffer_bytes > 0 ? SVL_BACKLOG_BYTES / buffer_bytes : 0;
    self->buffer_bytes = buffer_bytes;
    self->capacity = fitting < SVL_BACKLOG_SLOTS ? fitting : SVL_BACKLOG_SLOTS;
    self->oldest = 0;
    self->count = 0;
}

void svl_backlog_add(struct svl_backlog *self, int64_t arrival_ns, const uint8_t *buffer)
{
    const size_t slot = (self->oldest + self->count++) % self->capacity;
    self->arrivals_ns[slot] = arrival_ns;
    memcpy(&self->bytes[slot * self->buffer_bytes], buffer, self->buffer_bytes);
}

int64_t svl_backlog_next_ns(const struct svl_backlog *self)
{
    return self->count > 0 ? self->arrivals_ns[self->oldest] : SVL_NEVER;
}

const uint8_t *svl_backlog_take(struct svl_backlog *self)
{
    const uint8_t *buffer = &self->bytes[self->oldest * self->buffer_bytes];
    self->count--;
    /* Going back to the first slot keeps the usual single buffer in the cache. */
    self->oldest = self->count > 0 ? (self->oldest + 1) % self->capacity : 0;
    return buffer;
}
