#include "host/setup/presets.h"

#include "host/setup/keys.h"
#include "host/setup/ties.h"

/* A kind of station number, such as the Modbus one, as it counts along the line. */
struct counter {
    const struct svl_parameter *row;
    int64_t last;
};

struct gathering {
    struct svl_arena *arena;
    const struct svl_plan *plan;
    const struct svl_machine *machine;
    struct svl_presets *presets;
    struct counter *counters;
    size_t counter_count;
    struct svl_error *error;
};

static struct svl_preset *find(const struct svl_presets *self, struct svl_entry entry)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->items[i].entry.row == entry.row && self->items[i].entry.axis == entry.axis) {
            return &self->items[i];
        }
    }
    return NULL;
}

static void put(struct gathering *self, size_t drive, struct svl_preset preset)
{
    struct svl_presets *presets = &self->presets[drive];
    struct svl_preset *slot = find(presets, preset.entry);
    if (slot == NULL) {
        presets->items =
            svl_arena_extend(self->arena, presets->items, presets->count, sizeof preset);
        slot = &presets->items[presets->count++];
    }
    *slot = preset;
}

static bool is_station(const struct svl_parameter *row)
{
    return (row->flags & SVL_STATION) != 0;
}

static bool check_station(struct gathering *self, size_t drive, struct svl_preset preset,
                          struct svl_place place)
{
    return svl_key_check_stored(preset.entry.row, preset.raw, self->error) ||
           svl_fail_at(self->error, place, "station numbers run out at drive %zu: %s", drive,
                       self->error->message);
}

/* `earlier` is how many drives have had this pair before. */
static bool take_pair(struct gathering *self, size_t drive, const struct svl_plan_pair *pair,
                      size_t earlier)
{
    struct svl_preset preset = {.is_asked_for = true};
    if (!svl_key_find(self->machine->nodes[drive].model, pair->key, &preset.entry, self->error) ||
        !svl_key_parse(preset.entry.row, pair->value, &preset.raw, self->error) ||
        !svl_key_check_stored(preset.entry.row, preset.raw, self->error)) {
        return svl_error_locate(self->error, pair->place);
    }
    if (is_station(preset.entry.row)) {
        preset.raw += (int64_t)earlier;
        if (!check_station(self, drive, preset, pair->place)) {
            return false;
        }
    }
    put(self, drive, preset);
    return true;
}

static bool take_shared_pair(struct gathering *self, const struct svl_plan_pair *pair)
{
    size_t takers = 0;
    for (size_t drive = 0; drive < self->machine->node_count; drive++) {
        struct svl_entry entry;
        if (svl_key_find(self->machine->nodes[drive].model, pair->key, &entry, self->error) &&
            !take_pair(self, drive, pair, takers++)) {
            return false;
        }
    }
    return takers > 0 || svl_error_locate(self->error, pair->place);
}

static bool take_own_pairs(struct gathering *self, const struct svl_plan_drive *group, size_t first)
{
    for (size_t copy = 0; copy < group->count; copy++) {
        for (size_t i = 0; i < group->set.count; i++) {
            if (!take_pair(self, first + copy, &group->set.items[i], copy)) {
                return false;
            }
        }
    }
    return true;
}

/* Rows of different models number the same bus if they act on the same setting. */
static bool share_a_bus(const struct svl_parameter *a, const struct svl_parameter *b)
{
    return a == b ||
           (a->binding_count > 0 && b->binding_count > 0 &&
            a->bindings->area == b->bindings->area && a->bindings->offset == b->bindings->offset);
}

static bool is_taken(const struct gathering *self, const struct svl_parameter *row, int64_t number)
{
    for (size_t drive = 0; drive < self->machine->node_count; drive++) {
        const struct svl_presets *presets = &self->presets[drive];
        for (size_t i = 0; i < presets->count; i++) {
            if (presets->items[i].raw == number && share_a_bus(presets->items[i].entry.row, row)) {
                return true;
            }
        }
    }
    return false;
}

static struct counter *counter_of(struct gathering *self, const struct svl_parameter *row)
{
    for (size_t i = 0; i < self->counter_count; i++) {
        if (share_a_bus(self->counters[i].row, row)) {
            return &self->counters[i];
        }
    }
    self->counters =
        svl_arena_extend(self->arena, self->counters, self->counter_count, sizeof *self->counters);
    self->counters[self->counter_count] = (struct counter){row, (int64_t)row->factory - 1};
    return &self->counters[self->counter_count++];
}

static bool is_in_use(const struct gathering *self, size_t drive, const struct svl_parameter *row)
{
    const struct svl_model *model = self->machine->nodes[drive].model;
    return (self->plan->on_canopen && row == SVL_DRIVE_TIE(model, canopen.node_id).row) ||
           (self->plan->on_modbus && row == SVL_DRIVE_TIE(model, modbus.station).row);
}

static bool number_drive(struct gathering *self, size_t drive, struct svl_place place)
{
    for (struct svl_entry entry = {0}; svl_next_entry(self->machine->nodes[drive].model, &entry);) {
        if (!is_station(entry.row)) {
            continue;
        }
        struct counter *counter = counter_of(self, entry.row);
        const struct svl_preset *given = find(&self->presets[drive], entry);
        if (given != NULL) {
            counter->last = given->raw;
            continue;
        }
        do {
            counter->last++;
        } while (is_taken(self, entry.row, counter->last));
        const struct svl_preset counted = {.entry = entry, .raw = counter->last};
        if (check_station(self, drive, counted, place)) {
            put(self, drive, counted);
        } else if (is_in_use(self, drive, entry.row)) {
            return false;
        }
    }
    return true;
}

struct svl_presets *svl_presets_gather(struct svl_arena *arena, const struct svl_plan *plan,
                                       const struct svl_machine *machine, struct svl_error *error)
{
    struct gathering self = {.arena = arena, .plan = plan, .machine = machine, .error = error};
    self.presets = svl_arena_array(arena, machine->node_count, sizeof *self.presets);
    bool ok = true;
    for (size_t i = 0, first = 0; ok && i < plan->drive_count; first += plan->drives[i++].count) {
        ok = take_own_pairs(&self, &plan->drives[i], first);
    }
    for (size_t i = 0; ok && i < plan->set.count; i++) {
        ok = take_shared_pair(&self, &plan->set.items[i]);
    }
    for (size_t i = 0, drive = 0; i < plan->drive_count; i++) {
        for (size_t copy = 0; ok && copy < plan->drives[i].count; copy++) {
            ok = number_drive(&self, drive++, plan->drives[i].model.place);
        }
    }
    return ok ? self.presets : NULL;
}

void svl_presets_apply(const struct svl_presets *self, struct svl_node *node)
{
    const bool has_stored = node->drive.parameter_store.status == SVL_STORE_GOOD;
    for (size_t i = 0; i < self->count; i++) {
        const struct svl_preset *preset = &self->items[i];
        /* A station that is right already is no reason to write the flash. */
        if (preset->is_asked_for ||
            (!has_stored && svl_node_read(node, preset->entry) != preset->raw)) {
            svl_node_preset(node, preset->entry, preset->raw);
        }
    }
}
