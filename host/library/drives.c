/* The calls that look at a drive, or act on it, from outside its buses. */
#include "host/library/simulation.h"

#include <stdio.h>
#include <string.h>

#include "host/scenario/gauge.h"
#include "host/setup/faults.h"
#include "host/setup/keys.h"

static struct svl_node *find_node(struct svl_sim *self, unsigned drive)
{
    const unsigned count = svl_sim_drive_count(self);
    if (drive >= count) {
        (void)svl_fail(&self->error,
                       "there is no drive %u; drives count from 0, and the last is %u", drive,
                       count - 1);
        return NULL;
    }
    return &self->assembly.machine.nodes[drive];
}

bool svl_sim_read(struct svl_sim *self, unsigned drive, const char *name, double *value)
{
    SVL_USE_PLAIN_LOCALE(self);
    struct svl_arena arena = {0};
    struct svl_gauge gauge;
    const struct svl_gauge_scope scope = {&arena, &self->assembly, drive, 0};
    bool ok = find_node(self, drive) != NULL && svl_gauge_find(&gauge, scope, name, &self->error);
    if (ok && svl_gauge_is_text(&gauge)) {
        ok = svl_fail(&self->error, "%s is a text; read it with svl_sim_read_text()", gauge.name);
    }
    if (ok) {
        *value = svl_gauge_read(&gauge, &self->assembly);
    }
    svl_arena_free(&arena);
    return ok;
}

static const char *list_reasons(struct svl_sim *self, const struct svl_node *node, unsigned axis)
{
    struct svl_reasons reasons;
    svl_why_not_moving(node, axis, &reasons);
    self->text[0] = '\0';
    for (size_t i = 0; i < reasons.count; i++) {
        const size_t used = strlen(self->text);
        (void)snprintf(self->text + used, sizeof self->text - used, "%s%s", i > 0 ? "\n" : "",
                       reasons.list[i].text);
    }
    return self->text;
}

static const char *format_parameter(struct svl_sim *self, const struct svl_node *node,
                                    const char *key)
{
    struct svl_entry entry;
    if (!svl_key_find(node->model, key, &entry, &self->error)) {
        return NULL;
    }
    const struct svl_key_text value =
        entry.row->type == SVL_TYPE_STR
            ? svl_key_octets(entry.row, svl_octets_read(&node->drive.dictionary, entry.row))
            : svl_key_format(entry.row, svl_node_read(node, entry));
    (void)snprintf(self->text, sizeof self->text, "%s", value.text);
    return self->text;
}

const char *svl_sim_read_text(struct svl_sim *self, unsigned drive, const char *name)
{
    SVL_USE_PLAIN_LOCALE(self);
    const struct svl_node *node = find_node(self, drive);
    struct svl_axis_name split;
    if (node == NULL || !svl_split_axis(node->model, name, &split, &self->error)) {
        return NULL;
    }
    if (svl_names_match(name, "alarm")) {
        const struct svl_alarm *alarm = svl_drive_alarm(&node->drive);
        return alarm != NULL ? alarm->code : "";
    }
    if (svl_names_match(split.name, "state")) {
        return svl_state_word(&node->drive, split.axis);
    }
    if (svl_names_match(split.name, "why_not_moving")) {
        return list_reasons(self, node, split.axis);
    }
    return format_parameter(self, node, name);
}

bool svl_sim_write(struct svl_sim *self, unsigned drive, const char *key, double value)
{
    SVL_USE_PLAIN_LOCALE(self);
    struct svl_node *node = find_node(self, drive);
    struct svl_entry entry;
    int64_t raw = 0;
    if (node == NULL || !svl_key_find(node->model, key, &entry, &self->error) ||
        !svl_key_from_number(entry.row, value, &raw, &self->error)) {
        return false;
    }
    const enum svl_refusal refusal = svl_node_write(node, entry, raw);
    svl_simulation_settle(self);
    return refusal == SVL_ACCEPTED ||
           svl_fail(&self->error, "%s", svl_refusal_words(node->model, entry, refusal, raw).text);
}

bool svl_sim_set_input(struct svl_sim *self, unsigned drive, const char *name, bool on)
{
    SVL_USE_PLAIN_LOCALE(self);
    struct svl_node *node = find_node(self, drive);
    unsigned terminal = 0;
    if (node == NULL || !svl_input_find(node->model, name, &terminal, &self->error)) {
        return false;
    }
    svl_node_set_input(node, terminal, on);
    return true;
}

bool svl_sim_set_fault(struct svl_sim *self, unsigned drive, const char *name, unsigned level)
{
    SVL_USE_PLAIN_LOCALE(self);
    const struct svl_node *node = find_node(self, drive);
    struct svl_axis_name split;
    struct svl_fault fault;
    if (node == NULL || !svl_split_axis(node->model, name, &split, &self->error) ||
        !svl_fault_find(node->model, split.name, &fault, &self->error)) {
        return false;
    }
    const bool is_counted = fault.kind == SVL_FAULT_FRAME_LOSS;
    const unsigned highest = is_counted ? SVL_MOST_FRAMES_LOST : 1;
    if (level > highest) {
        return svl_fail(&self->error, "%s takes 0 to %u, not %u", split.name, highest, level);
    }
    fault.number = is_counted ? level : fault.number;
    svl_fault_set(&self->assembly.machine, drive, fault, split.axis, level > 0);
    svl_simulation_settle(self);
    return true;
}

bool svl_sim_power_cycle(struct svl_sim *self, unsigned drive)
{
    SVL_USE_PLAIN_LOCALE(self);
    struct svl_node *node = find_node(self, drive);
    if (node == NULL) {
        return false;
    }
    svl_node_power_cycle(node);
    svl_simulation_settle(self);
    return true;
}
