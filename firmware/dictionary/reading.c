/* What an entry reads as: its raw value, the signals that it is tied to, or another object. */
#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/values.h"

static int64_t from_signals(const struct svl_parameter *row, const struct svl_signals *signals)
{
    uint32_t bits = 0;
    for (size_t i = 0; i < row->binding_count && row->bindings[i].area == SVL_AREA_SIGNAL; i++) {
        bits |= svl_binding_load(&row->bindings[i], row->type, signals);
    }
    return svl_type_widen(row->type, bits);
}

static int64_t direct_value(const struct svl_dictionary *self, struct svl_entry entry)
{
    if (!svl_row_is_signal(entry.row)) {
        return value_of(self, entry);
    }
    struct svl_signals signals;
    self->owner.observe(self->owner.context, entry.axis, &signals);
    return from_signals(entry.row, &signals);
}

static int64_t viewed_value(const struct svl_dictionary *self, struct svl_entry entry)
{
    const struct svl_view *view = &entry.row->view;
    const int32_t offset = view->of_chosen_pdo ? self->drive.bus.shown_pdo - 1
                                               : entry.axis * self->model->index_stride;
    const struct svl_entry shown =
        svl_find_object(self->model, (uint16_t)(view->index + offset), view->sub);
    return shown.row != NULL ? svl_type_widen(entry.row->type, (uint32_t)direct_value(self, shown))
                             : 0;
}

int64_t svl_dictionary_read(const struct svl_dictionary *self, struct svl_entry entry)
{
    return entry.row->view.index != 0 ? viewed_value(self, entry) : direct_value(self, entry);
}

int64_t svl_dictionary_read_from(const struct svl_dictionary *self, struct svl_entry entry,
                                 const struct svl_signals *signals)
{
    return svl_row_is_signal(entry.row) ? from_signals(entry.row, signals)
                                        : svl_dictionary_read(self, entry);
}

void svl_dictionary_show(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    *slot(self, entry) = (uint32_t)raw;
}
