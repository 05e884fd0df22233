#include "host/scenario/gauge.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "firmware/base/maths.h"
#include "host/setup/keys.h"

#define UNIT_OF_SWITCHES "on/off"
#define RPM_PER_RAD_S (30 / M_PI)
#define REV_PER_UNIT (1.0 / (double)SVL_PLANT_UNITS_PER_TURN)

enum {
    FLOAT_DIGITS = FLT_DIG + 1
};

/* A member of the plant's truth or of the firmware's signals, in the unit of its name. */
struct svl_gauge_quantity {
    const char *name;
    const char *unit;
    double scale;
    bool is_truth;
    uint16_t offset;
    uint8_t kind;
};

#define TRUTH(member) true, SVL_MEMBER(struct svl_truth, member)
#define FIRMWARE(member) false, SVL_MEMBER(struct svl_signals, member)

static const struct svl_gauge_quantity quantities[] = {
    {"shaft.speed_rpm", "rpm", RPM_PER_RAD_S, TRUTH(shaft_speed_rad_s)},
    {"shaft.position_rev", "rev", REV_PER_UNIT, TRUTH(shaft_position)},
    {"shaft.torque_nm", "Nm", 1, TRUTH(torque_nm)},
    {"load.speed_rpm", "rpm", RPM_PER_RAD_S, TRUTH(load_speed_rad_s)},
    {"load.position_rev", "rev", REV_PER_UNIT, TRUTH(load_position)},
    {"tip.position_rev", "rev", REV_PER_UNIT, TRUTH(tip_position)},
    {"motor.current_d_a", "A", 1, TRUTH(current_d_a)},
    {"motor.current_q_a", "A", 1, TRUTH(current_q_a)},
    {"motor.winding_degrees", "°C", 1, TRUTH(winding_degrees)},
    {"link.voltage_v", "V", 1, TRUTH(link_v)},
    {"brake.holds", UNIT_OF_SWITCHES, 1, TRUTH(brake_holds)},
    {"reference.position_counts", "counts", 1, FIRMWARE(command_counts)},
    {"reference.speed_rpm", "rpm", RPM_PER_RAD_S, FIRMWARE(speed_command_rad_s)},
    {"reference.torque_pct", "%", 100, FIRMWARE(torque_command_pu)},
    {"measured.position_counts", "counts", 1, FIRMWARE(position_counts)},
    {"measured.speed_rpm", "rpm", RPM_PER_RAD_S, FIRMWARE(speed_rad_s)},
    {"measured.torque_pct", "%", 100, FIRMWARE(torque_pu)},
    {"following.error_counts", "counts", 1, FIRMWARE(following_error_counts)},
    {"pulses.received", "pulses", 1, FIRMWARE(pulses)},
    {"pulses.output_edges", "edges", 1, FIRMWARE(output_edges)},
    {0},
};

static void describe_quantity(struct svl_gauge *self, const struct svl_gauge_quantity *quantity)
{
    self->is_of_axis = true;
    self->quantity = quantity;
    self->name = quantity->name;
    self->unit = quantity->unit;
    self->is_whole = quantity->kind != SVL_KIND_FLOAT && quantity->scale == 1;
    self->digits = quantity->kind == SVL_KIND_FLOAT ? FLOAT_DIGITS : DBL_DIG;
}

static bool describe_parameter(struct svl_gauge *self, const struct svl_model *model,
                               const char *key, struct svl_error *error)
{
    struct svl_entry entry;
    if (!svl_key_find_on(model, key, self->axis, &entry, error)) {
        return false;
    }
    self->is_of_axis = (entry.row->flags & SVL_PER_AXIS) != 0;
    self->axis = self->is_of_axis ? entry.axis : self->axis;
    self->row = entry.row;
    self->name = entry.row->key;
    self->unit = entry.row->unit;
    self->is_whole = entry.row->type < SVL_TYPE_F32;
    self->digits = self->is_whole ? DBL_DIG : FLOAT_DIGITS;
    return true;
}

static bool find_terminal(struct svl_gauge *self, struct svl_arena *arena,
                          const struct svl_model *model, enum svl_terminal_side side,
                          const char *name)
{
    const int terminal = svl_terminal_lookup(model, side, name);
    if (terminal < 0) {
        return false;
    }
    *self = (struct svl_gauge){
        .name = svl_arena_copy(arena, svl_terminal_name(model, side, (unsigned)terminal).text),
        .unit = UNIT_OF_SWITCHES,
        .digits = 1,
        .is_whole = true,
        .drive = self->drive,
        .axis = self->axis,
        .side = side,
        .terminal = (unsigned)terminal,
    };
    return true;
}

static bool find_edge_reading(struct svl_gauge *self, struct svl_arena *arena,
                              const struct svl_model *model, const char *name,
                              struct svl_nearest *nearest)
{
    for (unsigned terminal = 0; terminal < model->output_count; terminal++) {
        const struct svl_terminal_name output =
            svl_terminal_name(model, SVL_TERMINAL_OUTPUT, terminal);
        for (const struct svl_edge_reading *edge = svl_edge_readings; edge->name != NULL; edge++) {
            const char *whole = svl_arena_format(arena, "%s.%s", output.text, edge->name);
            if (svl_names_match(whole, name)) {
                *self = (struct svl_gauge){
                    .name = whole,
                    .unit = edge->unit,
                    .digits = DBL_DIG,
                    .is_whole = edge->is_whole,
                    .drive = self->drive,
                    .axis = self->axis,
                    .edge = edge,
                    .terminal = terminal,
                };
                return true;
            }
            svl_nearest_offer(nearest, whole);
        }
    }
    return false;
}

static bool find_in_drive(struct svl_gauge *self, struct svl_arena *arena,
                          const struct svl_model *model, const char *name, struct svl_error *error)
{
    struct svl_axis_name split;
    if (!svl_split_axis(model, name, &split, error)) {
        return false;
    }
    self->axis = split.has_axis ? split.axis : self->axis;
    struct svl_nearest nearest = {.wanted = split.name};
    for (const struct svl_gauge_quantity *quantity = quantities; quantity->name != NULL;
         quantity++) {
        if (svl_names_match(quantity->name, split.name)) {
            describe_quantity(self, quantity);
            return true;
        }
        svl_nearest_offer(&nearest, quantity->name);
    }
    if (svl_key_lookup(model, split.name).row != NULL) {
        return describe_parameter(self, model, name, error);
    }
    if (find_terminal(self, arena, model, SVL_TERMINAL_OUTPUT, split.name) ||
        find_terminal(self, arena, model, SVL_TERMINAL_INPUT, split.name) ||
        find_edge_reading(self, arena, model, split.name, &nearest)) {
        return true;
    }
    svl_terminal_offer_all(model, SVL_TERMINAL_OUTPUT, &nearest);
    svl_terminal_offer_all(model, SVL_TERMINAL_INPUT, &nearest);
    svl_key_offer_all(model, &nearest);
    svl_nearest_explain(&nearest, "signal", error);
    return false;
}

static const char *full_name(const struct svl_gauge *self, struct svl_gauge_scope scope)
{
    const char *name = self->name;
    if (self->is_of_axis && self->axis > 0) {
        name = svl_arena_format(scope.arena, "%s@%u", name, self->axis);
    }
    if (self->drive > 0) {
        name = svl_arena_format(scope.arena, "%s/%s",
                                svl_assembly_name(scope.assembly, self->drive), name);
    }
    return name;
}

bool svl_gauge_find(struct svl_gauge *self, struct svl_gauge_scope scope, const char *name,
                    struct svl_error *error)
{
    *self = (struct svl_gauge){.drive = scope.drive, .axis = scope.axis};
    const char *slash = strchr(name, '/');
    if (slash != NULL) {
        const char *drive = svl_arena_format(scope.arena, "%.*s", (int)(slash - name), name);
        if (!svl_assembly_find_drive(scope.assembly, drive, &self->drive, error)) {
            return false;
        }
        name = slash + 1;
    }
    const struct svl_model *model = svl_assembly_model(scope.assembly, self->drive);
    if (!find_in_drive(self, scope.arena, model, name, error)) {
        return false;
    }
    if (self->axis >= model->axis_count) {
        return svl_fail(error, "%s has no axis %u", model->name, self->axis);
    }
    self->name = full_name(self, scope);
    return true;
}

bool svl_gauge_is_switch(const struct svl_gauge *self)
{
    return strcmp(self->unit, UNIT_OF_SWITCHES) == 0;
}

static double read_member(const struct svl_gauge_quantity *quantity, const void *whole)
{
    const void *member = (const char *)whole + quantity->offset;
    switch (quantity->kind) {
    case SVL_KIND_FLOAT:
        return quantity->scale * *(const float *)member;
    case SVL_KIND_LONG:
        return quantity->scale * (double)*(const int64_t *)member;
    case SVL_KIND_BOOL:
        return *(const bool *)member;
    default:
        return quantity->scale * *(const int32_t *)member;
    }
}

double svl_gauge_read(const struct svl_gauge *self, const struct svl_assembly *assembly)
{
    const struct svl_node *node = &assembly->machine.nodes[self->drive];
    if (self->row != NULL) {
        const struct svl_entry entry = {self->row, (uint8_t)(self->is_of_axis ? self->axis : 0)};
        return svl_key_number(self->row, svl_node_read(node, entry));
    }
    if (self->edge != NULL) {
        return self->edge->read(&node->edges, self->terminal);
    }
    if (self->quantity == NULL) {
        const bool is_input = self->side == SVL_TERMINAL_INPUT;
        const unsigned levels = is_input ? svl_node_inputs(node) : svl_node_outputs(node);
        return (levels & SVL_BIT(self->terminal)) != 0;
    }
    if (self->quantity->is_truth) {
        const struct svl_truth truth = svl_plant_truth(&node->plant, self->axis);
        return read_member(self->quantity, &truth);
    }
    struct svl_signals signals;
    svl_drive_observe(&node->drive, self->axis, &signals);
    return read_member(self->quantity, &signals);
}
