/* What an entry reads as: its raw value, or else the signals that it is tied to. */
#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/values.h"

static bool is_signal(const struct svl_parameter *row)
{
    return row->binding_count > 0 && row->bindings->area == SVL_AREA_SIGNAL;
}

int64_t svl_dictionary_read_from(const struct svl_dictionary *self, struct svl_entry entry,
                                 const struct svl_signals *signals)
{
    const struct svl_parameter *row = entry.row;
    if (!is_signal(row)) {
        return value_of(self, entry);
    }
    uint32_t bits = 0;
    for (size_t i = 0; i < row->binding_count && row->bindings[i].area == SVL_AREA_SIGNAL; i++) {
        bits |= svl_binding_load(&row->bindings[i], row->type, signals);
    }
    return svl_type_widen(row->type, bits);
}

int64_t svl_dictionary_read(const struct svl_dictionary *self, struct svl_entry entry)
{
    if (!is_signal(entry.row)) {
        return value_of(self, entry);
    }
    struct svl_signals signals;
    self->owner.observe(self->owner.context, entry.axis, &signals);
    return svl_dictionary_read_from(self, entry, &signals);
}

void svl_dictionary_show(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    *slot(self, entry) = (uint32_t)raw;
}
