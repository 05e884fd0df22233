/* Several reads, whose monitors show one moment of an axis. */
#pragma once

#include "firmware/dictionary/dictionary.h"

struct svl_reading {
    const struct svl_dictionary *dictionary;
    enum svl_signal_reach reach; /* of the farthest among them */
    int observed_axis;
    struct svl_signals signals;
};

static inline void svl_reading_begin(struct svl_reading *self,
                                     const struct svl_dictionary *dictionary,
                                     enum svl_signal_reach reach)
{
    self->dictionary = dictionary;
    self->reach = reach;
    self->observed_axis = -1;
}

static inline void svl_reading_observe(struct svl_reading *self, uint8_t axis)
{
    const struct svl_dictionary_owner *owner = &self->dictionary->owner;
    if (self->observed_axis != axis) {
        self->observed_axis = axis;
        owner->observe(owner->context, axis, self->reach, &self->signals);
    }
}

/* The raw value, in the low bits. */
uint32_t svl_reading_bits(struct svl_reading *self, const struct svl_entry *entry);

enum svl_signal_reach svl_row_reach(const struct svl_parameter *row);

/* Whether the row shows one integer signal as it is. */
bool svl_monitor_is_plain(const struct svl_parameter *row);

/* The quick way to read such a row. */
static inline uint32_t svl_reading_plain_bits(struct svl_reading *self,
                                              const struct svl_entry *entry)
{
    svl_reading_observe(self, entry->axis);
    const struct svl_binding *binding = entry->row->bindings;
    const void *member = (const uint8_t *)&self->signals + binding->offset;
    return (uint32_t)(binding->kind == SVL_KIND_LONG ? *(const int64_t *)member
                                                     : *(const int32_t *)member);
}
