#include "host/setup/assembly.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/nearest.h"
#include "host/base/number.h"
#include "host/setup/motor_picker.h"
#include "host/setup/presets.h"
#include "host/setup/stations.h"
#include "host/words/words.h"

enum {
    LONGEST_ALIAS = 32
};

struct svl_drive_names {
    const char *alias;
    const char *name;
};

static bool find_alias(const struct svl_assembly *self, const char *alias, size_t *drive)
{
    for (size_t i = 0; i < self->machine.node_count; i++) {
        if (self->names[i].alias != NULL && svl_names_match(self->names[i].alias, alias)) {
            *drive = i;
            return true;
        }
    }
    return false;
}

static bool is_number(const char *name, int64_t *number)
{
    struct svl_error ignored;
    return name[strspn(name, "-0123456789")] == '\0' && svl_parse_integer(name, number, &ignored);
}

static bool check_alias(const struct svl_assembly *self, const struct svl_plan_drive *group,
                        struct svl_error *error)
{
    const struct svl_plan_text *alias = &group->alias;
    size_t other = 0;
    if (alias->text == NULL) {
        return true;
    }
    if (alias->text[0] == '\0' || strlen(alias->text) > LONGEST_ALIAS ||
        strpbrk(alias->text, "/@\n") != NULL) {
        return svl_fail_at(error, alias->place, "an alias has 1 to %d characters, and no / or @",
                           LONGEST_ALIAS);
    }
    if (group->count > 1) {
        return svl_fail_at(error, alias->place,
                           "one alias cannot name %zu drives; list them one by one", group->count);
    }
    return !find_alias(self, alias->text, &other) ||
           svl_fail_at(error, alias->place, "drive %zu has the alias \"%s\" already", other,
                       alias->text);
}

static void add_node(struct svl_assembly *self, const struct svl_model *model,
                     const struct svl_rig *rig, const char *alias)
{
    const size_t drive = self->machine.node_count++;
    void *memory = svl_arena_array(&self->arena, svl_node_lean_bytes(model), 1);
    svl_node_init_lean(&self->machine.nodes[drive], model, rig, memory, (uint32_t)drive + 1,
                       realloc);

    /* An alias that is a number may be another drive's place on the line. */
    struct svl_drive_names *names = &self->names[drive];
    int64_t number = 0;
    names->alias = svl_arena_copy(&self->arena, alias);
    names->name = alias != NULL && !is_number(alias, &number)
                      ? names->alias
                      : svl_arena_format(&self->arena, "%zu", drive);
}

/* On EtherCAT, an alias that is a number is the station alias too. */
static bool take_station_alias(struct svl_assembly *self, const struct svl_plan_text *alias,
                               struct svl_error *error)
{
    const size_t drive = self->machine.node_count - 1;
    struct svl_node *nodes = self->machine.nodes;
    struct svl_error ignored;
    int64_t number = 0;
    if (alias->text == NULL || nodes[drive].station == NULL ||
        !svl_parse_integer(alias->text, &number, &ignored)) {
        return true;
    }
    if (number < 0 || number > UINT16_MAX) {
        return svl_fail_at(error, alias->place, "a station alias is from 0 to %d", UINT16_MAX);
    }
    for (size_t i = 0; number != 0 && i < drive; i++) {
        if (nodes[i].station != NULL && svl_station_status(&nodes[i]).alias == number) {
            return svl_fail_at(error, alias->place, "drive %zu has that station alias already", i);
        }
    }
    svl_station_set_alias(&nodes[drive], (uint16_t)number);
    return true;
}

static void note_inputs(struct svl_assembly *self, const struct svl_plan_drive *group,
                        const struct svl_rig_files *files)
{
    if (svl_model_is_path(group->model.text)) {
        svl_inputs_add(&self->inputs, &self->arena, group->model.text);
        svl_inputs_add(&self->inputs, &self->arena, group->overlay.text);
    }
    if (files->file != NULL) {
        svl_inputs_add(&self->inputs, &self->arena, files->file->place.source);
    }
}

static bool add_group(struct svl_assembly *self, const struct svl_plan_drive *group,
                      bool on_canopen, struct svl_error *error)
{
    struct svl_import found;
    struct svl_rig_files files;
    struct svl_rig rig;
    if (!svl_shelf_find(&self->shelf, &self->arena, group, &found, error)) {
        return false;
    }
    const struct svl_model *model = found.model;
    model = on_canopen && model->on_canopen != NULL ? model->on_canopen : model;
    if (!svl_rig_open(&files, &self->arena, found.report != NULL ? model->based_on : model->name,
                      group->rig.text, error) ||
        !svl_rig_fit_encoder(&files, &self->arena, found.counts_per_turn, error) ||
        !svl_rig_build(&files, SVL_NO_MOTOR_CODE, &rig, error)) {
        return svl_error_locate(error, group->rig.place);
    }
    if (!check_alias(self, group, error)) {
        return false;
    }
    note_inputs(self, group, &files);
    for (size_t i = 0; i < group->count; i++) {
        add_node(self, model, &rig, group->alias.text);
        const size_t drive = self->machine.node_count - 1;
        if (!svl_motor_picker_attach(&self->pickers[drive], &files, &self->machine.nodes[drive],
                                     error)) {
            return false;
        }
    }
    return take_station_alias(self, &group->alias, error);
}

static bool check_picked_motors(const struct svl_assembly *self, struct svl_error *error)
{
    bool valid = true;
    for (size_t drive = 0; drive < self->machine.node_count; drive++) {
        const struct svl_presets *presets = &self->presets[drive];
        for (size_t i = 0; valid && i < presets->count; i++) {
            valid = svl_motor_picker_check(&self->pickers[drive], presets->items[i].entry,
                                           presets->items[i].raw, error);
        }
    }
    return valid;
}

bool svl_assembly_create(struct svl_assembly *self, const struct svl_plan *plan,
                         struct svl_error *error)
{
    *self = (struct svl_assembly){0};
    svl_inputs_add(&self->inputs, &self->arena, plan->path);
    size_t count = 0;
    for (size_t i = 0; i < plan->drive_count; i++) {
        if (plan->drives[i].count > SVL_MAX_DRIVES - count) {
            return svl_fail_at(error, plan->drives[i].model.place, "more than %d drives",
                               SVL_MAX_DRIVES);
        }
        count += plan->drives[i].count;
    }
    self->machine.nodes = svl_arena_array(&self->arena, count, sizeof *self->machine.nodes);
    self->names = svl_arena_array(&self->arena, count, sizeof *self->names);
    self->pickers = svl_arena_array(&self->arena, count, sizeof *self->pickers);
    for (size_t i = 0; i < plan->drive_count; i++) {
        if (!add_group(self, &plan->drives[i], plan->on_canopen, error)) {
            return false;
        }
    }
    self->presets = svl_presets_gather(&self->arena, plan, &self->machine, error);
    return self->presets != NULL && check_picked_motors(self, error);
}

bool svl_assembly_power_up(struct svl_assembly *self)
{
    bool stored = true;
    for (size_t i = 0; i < self->machine.node_count; i++) {
        struct svl_node *node = &self->machine.nodes[i];
        svl_node_open(node);
        svl_presets_apply(&self->presets[i], node);
        if (svl_node_refit(node)) {
            svl_presets_apply(&self->presets[i], node);
        }
        stored = svl_node_power_on(node) && stored;
    }
    return stored;
}

bool svl_assembly_find_drive(const struct svl_assembly *self, const char *name, size_t *drive,
                             struct svl_error *error)
{
    const size_t count = self->machine.node_count;
    int64_t number = -1;
    const bool by_number = is_number(name, &number);
    if (number >= 0 && (size_t)number < count) {
        *drive = (size_t)number;
        return true;
    }
    if (find_alias(self, name, drive)) {
        return true;
    }
    if (by_number) {
        return svl_fail(error, "there is no drive %.100s; drives count from 0, and the last is %zu",
                        name, count - 1);
    }
    struct svl_nearest nearest = {.wanted = name};
    for (size_t i = 0; i < count; i++) {
        svl_nearest_offer(&nearest, self->names[i].name);
    }
    svl_nearest_explain(&nearest, "drive", error);
    return false;
}

const struct svl_model *svl_assembly_model(const struct svl_assembly *self, size_t drive)
{
    return self->machine.nodes[drive].model;
}

const char *svl_assembly_name(const struct svl_assembly *self, size_t drive)
{
    return self->names[drive].name;
}

const char *svl_assembly_alias(const struct svl_assembly *self, size_t drive)
{
    return self->names[drive].alias;
}

void svl_assembly_drain_events(struct svl_assembly *self, struct svl_log *log, double time_s)
{
    for (size_t i = 0; i < self->machine.node_count; i++) {
        struct svl_node *node = &self->machine.nodes[i];
        for (struct svl_event event; svl_events_take(&node->drive.events, &event);) {
            svl_log_at(log, time_s, "drive %s: %s", self->names[i].name,
                       svl_event_words(&node->drive, &event).text);
            if (self->listener.hear != NULL) {
                self->listener.hear(self->listener.context, i, &event);
            }
        }
        struct svl_motor_picker *picker = &self->pickers[i];
        if (picker->failed) {
            picker->failed = false;
            svl_log_at(
                log, time_s,
                "drive %s: the motor stays, since the one that %s picks does not suit the rig: %s",
                self->names[i].name, picker->entry.row->key, picker->error.message);
        }
        if (atomic_load(&node->drive.events.dropped) > 0) {
            svl_log_at(log, time_s, "drive %s: %u more events came too fast to be told",
                       self->names[i].name, atomic_exchange(&node->drive.events.dropped, 0));
        }
    }
}

void svl_assembly_free(struct svl_assembly *self)
{
    for (size_t i = 0; i < self->machine.node_count; i++) {
        const struct svl_flash *flash = &self->machine.nodes[i].flash;
        for (size_t bank = 0; flash->grow != NULL && bank < SVL_STORAGE_BANKS; bank++) {
            free(flash->banks[bank]);
        }
    }
    svl_arena_free(&self->arena);
    *self = (struct svl_assembly){0};
}
