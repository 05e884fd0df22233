#include "firmware/dictionary/parameter_store.h"

#include "firmware/dictionary/communication.h"
#include "firmware/dictionary/rules.h"

enum {
    KEY_KIND_SHIFT = 24,
    KEY_REGISTER = 1,
    KEY_OBJECT = 2,
    KEY_CANOPEN_OBJECT = 3,
    FIRST_PROFILE_INDEX = 0x6000,
};

static uint32_t kind_of_object(const struct svl_parameter *row)
{
    return (row->flags & SVL_CANOPEN_ONLY) != 0 ? KEY_CANOPEN_OBJECT : KEY_OBJECT;
}

static uint32_t key_of(const struct svl_model *model, struct svl_entry entry)
{
    if ((entry.row->flags & SVL_HAS_REGISTER) != 0) {
        return KEY_REGISTER << KEY_KIND_SHIFT | svl_entry_register(model, entry);
    }
    return kind_of_object(entry.row) << KEY_KIND_SHIFT | svl_entry_index(model, entry) << 8 |
           entry.row->sub;
}

static struct svl_entry entry_of(const struct svl_model *model, uint32_t key)
{
    const uint32_t kind = key >> KEY_KIND_SHIFT;
    if (kind == KEY_REGISTER) {
        return svl_find_register(model, (uint16_t)key);
    }
    const struct svl_entry entry = svl_find_object(model, (uint16_t)(key >> 8), (uint8_t)key);
    return entry.row != NULL && kind_of_object(entry.row) == kind ? entry : (struct svl_entry){0};
}

/* The whole word, so that a value which a narrower type no longer holds is seen, and not cut. */
static int64_t value_of(struct svl_record record, enum svl_type type)
{
    const bool is_signed = svl_type_widen(type, UINT32_MAX) < 0;
    return svl_type_widen(is_signed ? SVL_TYPE_I32 : SVL_TYPE_U32, record.value);
}

static const struct svl_parameter *load(struct svl_dictionary *dictionary,
                                        const struct svl_store *store, bool only_communication)
{
    const struct svl_parameter *refused = NULL;
    struct svl_record record;
    for (size_t i = 0; svl_store_record(store, i, &record); i++) {
        const struct svl_entry entry = entry_of(dictionary->model, record.key);
        if (entry.row == NULL || (entry.row->flags & SVL_STORED) == 0 ||
            (only_communication && !svl_row_is_communication(entry.row))) {
            continue;
        }
        const int64_t raw = value_of(record, entry.row->type);
        /* A vendor's default may lie outside the vendor's own limits. */
        if (svl_dictionary_preset(dictionary, entry, raw) != SVL_ACCEPTED &&
            raw != svl_factory_value(dictionary->nameplate, entry)) {
            const int32_t row = svl_row_number(dictionary->model, entry.row);
            svl_events_post(
                dictionary->events,
                (struct svl_event){SVL_EVENT_STORED_VALUE_BAD, entry.axis, {row, (int32_t)raw}});
            refused = entry.row;
        }
    }
    return refused;
}

const struct svl_parameter *svl_parameters_load(struct svl_dictionary *dictionary,
                                                const struct svl_store *store)
{
    return load(dictionary, store, false);
}

void svl_parameters_reload_communication(struct svl_dictionary *dictionary,
                                         const struct svl_store *store)
{
    svl_communication_clear(dictionary);
    load(dictionary, store, true);
    svl_communication_start(dictionary);
}

/* Begins with what the family's other bus has stored, which this descriptor does not know. */
static struct svl_store_writer begin(const struct svl_model *model, struct svl_store *store)
{
    struct svl_store_writer writer = svl_store_begin(store);
    size_t room = (size_t)model->other_bus_rows * model->axis_count;
    struct svl_record record;
    for (size_t i = 0; room > 0 && svl_store_record(store, i, &record); i++) {
        if (entry_of(model, record.key).row == NULL) {
            svl_store_add(&writer, record);
            room--;
        }
    }
    return writer;
}

static void add_entry(struct svl_store_writer *writer, const struct svl_dictionary *dictionary,
                      struct svl_entry entry)
{
    /* What came from the nameplate is left out, so that it follows a change of motor. */
    const int64_t raw = svl_dictionary_lasting_value(dictionary, entry);
    if ((entry.row->flags & SVL_FITTED) == 0 ||
        raw != svl_factory_value(dictionary->nameplate, entry)) {
        svl_store_add(writer, (struct svl_record){key_of(dictionary->model, entry), (uint32_t)raw});
    }
}

bool svl_parameters_save(const struct svl_dictionary *dictionary, struct svl_store *store)
{
    struct svl_store_writer writer = begin(dictionary->model, store);
    for (struct svl_entry entry = {0}; svl_next_entry(dictionary->model, &entry);) {
        if ((entry.row->flags & SVL_STORED) != 0) {
            add_entry(&writer, dictionary, entry);
        }
    }
    return svl_store_end(&writer);
}

/* Stores the entries that `takes` picks by `which`, and keeps the records of the others. */
static bool save_some(const struct svl_dictionary *dictionary, struct svl_store *store,
                      bool (*takes)(struct svl_entry entry, unsigned which), unsigned which)
{
    struct svl_store_writer writer = begin(dictionary->model, store);
    struct svl_record record;
    for (size_t i = 0; svl_store_record(store, i, &record); i++) {
        const struct svl_entry entry = entry_of(dictionary->model, record.key);
        if (entry.row != NULL && !takes(entry, which)) {
            svl_store_add(&writer, record);
        }
    }
    for (struct svl_entry entry = {0}; svl_next_entry(dictionary->model, &entry);) {
        if ((entry.row->flags & SVL_STORED) != 0 && takes(entry, which)) {
            add_entry(&writer, dictionary, entry);
        }
    }
    return svl_store_end(&writer);
}

static bool concerns(struct svl_entry entry, unsigned axis)
{
    return entry.axis == axis || (entry.row->flags & (SVL_PER_AXIS | SVL_MIRRORED)) != SVL_PER_AXIS;
}

bool svl_parameters_save_axis(const struct svl_dictionary *dictionary, struct svl_store *store,
                              unsigned axis)
{
    return save_some(dictionary, store, concerns, axis);
}

static bool is_in_part(struct svl_entry entry, unsigned part)
{
    if (part == SVL_PART_MAKERS) {
        return (entry.row->conditions & SVL_WHEN_UNLOCKED) != 0;
    }
    return part == SVL_PART_ALL ||
           (part == SVL_PART_COMMUNICATION ? svl_row_is_communication(entry.row)
                                           : entry.row->index >= FIRST_PROFILE_INDEX);
}

bool svl_parameters_save_part(const struct svl_dictionary *dictionary, struct svl_store *store,
                              enum svl_part part)
{
    return save_some(dictionary, store, is_in_part, part);
}

static bool outlives_forgetting(struct svl_entry entry, enum svl_part part)
{
    const struct svl_parameter *row = entry.row;
    return row != NULL && (!is_in_part(entry, part) || is_in_part(entry, SVL_PART_MAKERS) ||
                           (row->flags & SVL_STATION) != 0);
}

bool svl_parameters_forget(const struct svl_model *model, struct svl_store *store,
                           enum svl_part part)
{
    struct svl_store_writer writer = begin(model, store);
    struct svl_record record;
    for (size_t i = 0; svl_store_record(store, i, &record); i++) {
        if (outlives_forgetting(entry_of(model, record.key), part)) {
            svl_store_add(&writer, record);
        }
    }
    return svl_store_end(&writer);
}

static bool is_among(const struct svl_dictionary *dictionary, unsigned count, uint32_t key)
{
    for (unsigned i = 0; i < count; i++) {
        if (key_of(dictionary->model, dictionary->unsaved[i]) == key) {
            return true;
        }
    }
    return false;
}

bool svl_parameters_save_written(struct svl_dictionary *dictionary, struct svl_store *store)
{
    const unsigned count = dictionary->unsaved_count;
    dictionary->unsaved_count = 0;
    if (count == 0 || count > SVL_MAX_UNSAVED) {
        return count == 0 || svl_parameters_save(dictionary, store);
    }
    struct svl_store_writer writer = begin(dictionary->model, store);
    struct svl_record record;
    for (size_t i = 0; svl_store_record(store, i, &record); i++) {
        if (entry_of(dictionary->model, record.key).row != NULL &&
            !is_among(dictionary, count, record.key)) {
            svl_store_add(&writer, record);
        }
    }
    for (unsigned i = 0; i < count; i++) {
        if (!is_among(dictionary, i, key_of(dictionary->model, dictionary->unsaved[i]))) {
            add_entry(&writer, dictionary, dictionary->unsaved[i]);
        }
    }
    return svl_store_end(&writer);
}
