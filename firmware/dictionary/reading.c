/* What an entry reads as: its raw value, the signals that it is tied to, or another object. */
#include "firmware/dictionary/reading.h"

#include "firmware/dictionary/binding.h"
#include "firmware/dictionary/values.h"

static uint32_t direct_bits(struct svl_reading *self, const struct svl_entry *entry)
{
    const struct svl_dictionary *dictionary = self->dictionary;
    const struct svl_parameter *row = entry->row;
    if (!svl_row_is_signal(row)) {
        return *slot(dictionary, *entry);
    }
    svl_reading_observe(self, entry->axis);
    const struct svl_binding *binding = row->bindings;
    const struct svl_binding *end = binding + row->binding_count;
    uint32_t bits = 0;
    do {
        bits |= svl_binding_load(binding, row->type, &self->signals);
    } while (++binding < end && binding->area == SVL_AREA_SIGNAL);
    return bits;
}

static uint32_t viewed_bits(struct svl_reading *self, const struct svl_entry *entry)
{
    const struct svl_dictionary *dictionary = self->dictionary;
    const struct svl_view *view = &entry->row->view;
    const int32_t offset = view->of_chosen_pdo ? dictionary->drive.bus.shown_pdo - 1
                                               : entry->axis * dictionary->model->index_stride;
    const struct svl_entry shown =
        svl_find_object(dictionary->model, (uint16_t)(view->index + offset), view->sub);
    return shown.row != NULL ? (uint32_t)svl_type_widen(shown.row->type, direct_bits(self, &shown))
                             : 0;
}

uint32_t svl_reading_bits(struct svl_reading *self, const struct svl_entry *entry)
{
    return entry->row->view.index != 0 ? viewed_bits(self, entry) : direct_bits(self, entry);
}

bool svl_monitor_is_plain(const struct svl_parameter *row)
{
    const struct svl_binding *binding = row->bindings;
    return svl_row_is_signal(row) && row->binding_count == 1 && row->view.index == 0 &&
           row->type < SVL_TYPE_F32 && binding->choices == NULL && binding->width == 0 &&
           binding->scale == 1.0f &&
           (binding->kind == SVL_KIND_INT || binding->kind == SVL_KIND_LONG);
}

enum svl_signal_reach svl_row_reach(const struct svl_parameter *row)
{
    enum svl_signal_reach reach = row->view.index != 0 ? SVL_REACH_ALL : SVL_REACH_PROFILE;
    for (size_t i = 0; i < row->binding_count && row->bindings[i].area == SVL_AREA_SIGNAL; i++) {
        const enum svl_signal_reach own = svl_signal_reach(row->bindings[i].offset);
        reach = own > reach ? own : reach;
    }
    return reach;
}

int64_t svl_dictionary_read(const struct svl_dictionary *self, struct svl_entry entry)
{
    struct svl_reading reading;
    svl_reading_begin(&reading, self, svl_row_reach(entry.row));
    return svl_type_widen(entry.row->type, svl_reading_bits(&reading, &entry));
}

void svl_dictionary_show(struct svl_dictionary *self, struct svl_entry entry, int64_t raw)
{
    *slot(self, entry) = (uint32_t)raw;
}
