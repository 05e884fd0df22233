#include "host/params/values.h"

#include <stdio.h>

#include "firmware/bus/pdo.h"
#include "firmware/dictionary/communication.h"
#include "firmware/dictionary/rules.h"
#include "host/params/twin.h"
#include "host/setup/ties.h"
#include "host/words/names.h"

/* A real drive of another revision may lack a few parameters, but not one in so many. */
enum {
    READS_PER_REFUSAL = 4
};

void svl_remarks_add(struct svl_remarks *self, struct svl_arena *arena, const char *line)
{
    self->lines = svl_arena_extend(arena, self->lines, self->count, sizeof *self->lines);
    self->lines[self->count++] = svl_arena_copy(arena, line);
}

bool svl_entry_is_setting(struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row;
    const bool is_mirror = (row->flags & SVL_MIRRORED) != 0 && entry.axis > 0;
    return (row->flags & SVL_STORED) != 0 && row->access == SVL_ACCESS_RW &&
           row->type != SVL_TYPE_STR && row->original == NULL && !is_mirror;
}

bool svl_value_is_command(const struct svl_parameter *row, int64_t raw)
{
    return svl_value_actions(row, raw) != 0 && raw != svl_type_widen(row->type, row->factory);
}

struct svl_values svl_values_create(struct svl_arena *arena, const struct svl_model *model,
                                    const char *source)
{
    return (struct svl_values){
        .model = model,
        .source = source,
        .slots = svl_arena_array(arena, svl_dictionary_words(model), sizeof(struct svl_value)),
    };
}

struct svl_value *svl_values_at(const struct svl_values *self, struct svl_entry entry)
{
    const struct svl_parameter *row = entry.row->original != NULL ? entry.row->original : entry.row;
    const int axis = (row->flags & SVL_MIRRORED) != 0 ? 0 : entry.axis;
    return &self->slots[axis * self->model->parameter_count + svl_row_number(self->model, row)];
}

size_t svl_values_count(const struct svl_values *self)
{
    size_t count = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        count += svl_entry_is_setting(entry) && svl_values_at(self, entry)->is_known;
    }
    return count;
}

/* A command that is under way gives way to the factory's value, as it will in the drive. */
static void put_lasting(const struct svl_values *self, struct svl_entry entry, int64_t raw)
{
    const struct svl_parameter *row = entry.row;
    svl_values_put(self, entry,
                   svl_value_is_command(row, raw) ? svl_type_widen(row->type, row->factory) : raw);
}

struct svl_values svl_values_of_dictionary(struct svl_arena *arena,
                                           const struct svl_dictionary *dictionary)
{
    const struct svl_values values = svl_values_create(arena, dictionary->model, "the drive");
    for (struct svl_entry entry = {0}; svl_next_entry(values.model, &entry);) {
        if (svl_entry_is_setting(entry)) {
            put_lasting(&values, entry, svl_dictionary_read(dictionary, entry));
        }
    }
    return values;
}

static bool is_to_be_read(const struct svl_client *client, struct svl_entry entry)
{
    return svl_entry_is_setting(entry) && svl_client_reaches(client, entry.row);
}

bool svl_values_read(struct svl_values *self, struct svl_arena *arena,
                     const struct svl_client *client, struct svl_meter *meter,
                     struct svl_error *error)
{
    *self = svl_values_create(arena, client->model, "the drive");
    size_t all = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(client->model, &entry);) {
        all += is_to_be_read(client, entry);
    }
    if (all == 0) {
        return svl_fail(error, "%s stores no parameter that this link reaches; use another link",
                        client->model->name);
    }
    svl_client_gather(client);
    size_t done = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(client->model, &entry);) {
        if (!is_to_be_read(client, entry)) {
            continue;
        }
        struct svl_client_value value;
        const enum svl_client_result result = svl_client_read(client, entry, &value, error);
        svl_meter_show(meter, "reading", ++done, all);
        if (result == SVL_CLIENT_SILENCE) {
            return false;
        }
        if (result == SVL_CLIENT_DONE) {
            put_lasting(self, entry, value.raw);
        } else {
            svl_remarks_add(&self->remarks, arena, error->message);
        }
        if (self->remarks.count > all / READS_PER_REFUSAL) {
            return svl_fail(error, "the drive is no %s, since it refuses %zu of %zu reads: %s",
                            client->model->name, self->remarks.count, done, self->remarks.lines[0]);
        }
    }
    return true;
}

static bool belongs_to_one_bus(const struct svl_parameter *row)
{
    return (row->flags & SVL_CANOPEN_ONLY) != 0 || svl_configures_pdos(row->index);
}

struct svl_values svl_values_carry(const struct svl_values *self, struct svl_arena *arena,
                                   const struct svl_model *model)
{
    struct svl_values carried = svl_values_create(arena, model, self->source);
    for (size_t i = 0; i < self->remarks.count; i++) {
        svl_remarks_add(&carried.remarks, arena, self->remarks.lines[i]);
    }
    size_t strangers = 0;
    for (struct svl_entry entry = {0}; svl_next_entry(self->model, &entry);) {
        if (!svl_entry_is_setting(entry) || !svl_values_at(self, entry)->is_known) {
            continue;
        }
        struct svl_entry there = entry;
        if (model != self->model) {
            const bool stays = !self->suits_either_bus && belongs_to_one_bus(entry.row);
            there.row = stays ? NULL : svl_key_lookup(model, entry.row->key).row;
        }
        if (there.row != NULL) {
            *svl_values_at(&carried, there) = *svl_values_at(self, entry);
        }
        strangers += there.row == NULL;
    }
    if (strangers > 0) {
        svl_remarks_add(&carried.remarks, arena,
                        svl_arena_format(arena, "%zu %s of %s %s left out, being for %s", strangers,
                                         svl_one_or_more(strangers, "object", "objects"),
                                         self->source, svl_one_or_more(strangers, "is", "are"),
                                         self->model->canopen.present ? "CANopen" : "EtherCAT"));
    }
    return carried;
}

uint8_t svl_values_node_id(const struct svl_values *self)
{
    const struct svl_tie tie = SVL_DRIVE_TIE(self->model, canopen.node_id);
    const struct svl_value *value =
        tie.row != NULL ? svl_values_at(self, (struct svl_entry){tie.row, 0}) : NULL;
    return (uint8_t)(value != NULL && value->is_known
                         ? svl_tie_meaning(tie, value->raw)
                         : SVL_DRIVE_FACTORY(self->model, canopen.node_id));
}

struct svl_values svl_values_of_factory(struct svl_arena *arena, const struct svl_values *like,
                                        const struct svl_nameplate *nameplate)
{
    const struct svl_model *model = like->model;
    const uint8_t node_id = svl_values_node_id(like);
    struct svl_values values = svl_values_create(arena, model, "the factory");
    const struct svl_twin *twin = svl_twin_create(arena, &values, nameplate);
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        if (svl_entry_is_setting(entry) && svl_values_at(like, entry)->is_known) {
            const int64_t raw = svl_dictionary_lasting_value(&twin->drive.dictionary, entry);
            svl_values_put(&values, entry, svl_with_node_id(entry.row, raw, node_id));
        }
    }
    return values;
}

struct svl_key_text svl_value_spelling(const struct svl_parameter *row, int64_t raw)
{
    struct svl_key_text spelling = svl_key_format(row, raw);
    if (row->type != SVL_TYPE_F32) {
        (void)snprintf(spelling.text, sizeof spelling.text, "%.20s",
                       svl_value_words(row, raw).text);
    }
    return spelling;
}
