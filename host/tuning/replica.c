#include "host/tuning/replica.h"

#include <string.h>

static size_t values_bytes(const struct svl_model *model)
{
    return svl_dictionary_words(model) * sizeof(uint32_t);
}

/* A tool takes the power off between its procedures, and the load would then run away. */
static void brake_against_loads(struct svl_plant *plant)
{
    for (unsigned axis = 0; axis < plant->axis_count; axis++) {
        struct svl_mechanics *mechanics = &plant->axis[axis].mechanics;
        if (mechanics->outside_nm != 0 && mechanics->brake.torque_nm == 0) {
            mechanics->brake = (struct svl_holding_brake){
                .holds = true, .torque_nm = 2 * fabsf(mechanics->outside_nm)};
        }
    }
}

void svl_replica_take(struct svl_replica *self, const struct svl_node *original,
                      struct svl_assembly *assembly)
{
    const struct svl_model *model = original->model;
    struct svl_arena *arena = &assembly->arena;
    struct svl_node *node = svl_arena_array(arena, 1, sizeof *node);
    svl_node_init(node, model, &original->plant.rig,
                  svl_arena_array(arena, 1, svl_node_memory_bytes(model)), original->seed);
    svl_plant_take_troubles(&node->plant, &original->plant);
    brake_against_loads(&node->plant);
    node->wiring = original->wiring;
    assembly->machine = (struct svl_machine){.nodes = node, .node_count = 1};

    self->node = node;
    self->values = memcpy(svl_arena_array(arena, 1, values_bytes(model)), original->room.values,
                          values_bytes(model));
    for (unsigned axis = 0; axis < model->axis_count; axis++) {
        memcpy(self->forced[axis], original->drive.channels[axis].axis.alarms.forced,
               sizeof self->forced[axis]);
    }
}

static bool enables_itself(const struct svl_node *node, unsigned axis)
{
    const struct svl_axis_settings *settings = &node->drive.channels[axis].axis.config->settings;
    const struct svl_input_functions functions =
        svl_decode_inputs(&settings->terminals, svl_node_inputs(node), 0, 0);
    return svl_local_enable(settings, functions.active);
}

/* Only the drafts change, so the parameters still read as the original's do. */
static void leave_to_the_tool(struct svl_node *node)
{
    struct svl_dictionary *dictionary = &node->drive.dictionary;
    dictionary->drive.modbus.timeout_s = 0;
    for (unsigned axis = 0; axis < node->model->axis_count; axis++) {
        dictionary->commands[axis].controlword = 0;
        if (enables_itself(node, axis)) {
            /* It then waits for a master, and there is none. */
            dictionary->axis[axis].operation.mode = SVL_MODE_PROFILE;
            dictionary->axis[axis].operation.enable = false;
        }
        dictionary->changed_axes |= SVL_BIT(axis);
    }
    svl_dictionary_commit(dictionary);
}

void svl_replica_power_up(struct svl_replica *self)
{
    struct svl_node *node = self->node;
    const struct svl_model *model = node->model;
    svl_node_open(node);
    memcpy(node->room.values, self->values, values_bytes(model));
    svl_drive_start(&node->drive);
    svl_wiring_follow(&node->wiring, &node->drive);
    leave_to_the_tool(node);
    for (unsigned axis = 0; axis < model->axis_count; axis++) {
        for (size_t i = 0; i < model->alarm_count; i++) {
            svl_node_force_alarm(node, axis, &model->alarms[i], self->forced[axis][i]);
        }
    }
    svl_node_power_on(node);
}
