/* The steps that act on the world around a drive: wait, input, fault, load and power-cycle. */
#include "host/scenario/step.h"
#include "host/setup/faults.h"
#include "host/setup/keys.h"

static const double LARGEST_LOAD_NM = 1e5;

static bool read_wait(struct svl_step *step, const struct svl_step_source *source,
                      struct svl_error *error)
{
    return svl_read_ticks(&source->body, step->body, error);
}

static bool play_wait(const struct svl_step *step, struct svl_player *player,
                      struct svl_error *failure)
{
    (void)failure;
    svl_player_advance(player, *(const int64_t *)step->body);
    return true;
}

const struct svl_step_kind svl_step_wait = {
    .name = "wait",
    .modifiers = (const char *const[]){"drive", NULL},
    .body_size = sizeof(int64_t),
    .read = read_wait,
    .play = play_wait,
};

/* One bit for each terminal. */
struct input {
    unsigned named;
    unsigned on;
};

static bool read_input(struct svl_step *step, const struct svl_step_source *source,
                       struct svl_error *error)
{
    struct input *self = step->body;
    if (!svl_step_check_items(source, "DI1: true", error)) {
        return false;
    }
    for (size_t i = 0; i < source->body.count; i++) {
        const struct svl_yaml *item = &source->body.items[i];
        unsigned terminal = 0;
        bool on = false;
        if (!svl_input_find(source->model, item->key, &terminal, error)) {
            return svl_error_locate(error, item->place);
        }
        if (!svl_yaml_boolean(item, &on, error)) {
            return false;
        }
        self->named |= SVL_BIT(terminal);
        self->on |= on ? SVL_BIT(terminal) : 0;
    }
    return true;
}

static bool play_input(const struct svl_step *step, struct svl_player *player,
                       struct svl_error *failure)
{
    (void)failure;
    const struct input *self = step->body;
    for (unsigned terminal = 0; terminal < SVL_MAX_INPUTS; terminal++) {
        if ((self->named & SVL_BIT(terminal)) != 0) {
            svl_node_set_input(svl_player_node(player, step->drive), terminal,
                               (self->on & SVL_BIT(terminal)) != 0);
        }
    }
    return true;
}

const struct svl_step_kind svl_step_input = {
    .name = "input",
    .modifiers = (const char *const[]){"drive", NULL},
    .body_size = sizeof(struct input),
    .read = read_input,
    .play = play_input,
};

struct injection {
    struct svl_fault fault;
    unsigned axis;
    bool on;
};

struct faults {
    struct injection *injections;
    size_t count;
};

static bool read_injection(struct injection *self, const struct svl_step_source *source,
                           const struct svl_yaml *item, struct svl_error *error)
{
    struct svl_axis_name split;
    if (!svl_split_axis(source->model, item->key, &split, error) ||
        !svl_fault_find(source->model, split.name, &self->fault, error)) {
        return svl_error_locate(error, item->place);
    }
    self->axis = split.has_axis ? split.axis : source->axis;
    if (svl_yaml_boolean(item, &self->on, error)) {
        return true;
    }
    int64_t count = 0;
    if (self->fault.kind != SVL_FAULT_FRAME_LOSS ||
        !svl_yaml_integer(item, 0, SVL_MOST_FRAMES_LOST, &count, error)) {
        return false;
    }
    self->fault.number = (unsigned)count;
    self->on = true;
    return true;
}

static bool read_fault(struct svl_step *step, const struct svl_step_source *source,
                       struct svl_error *error)
{
    struct faults *self = step->body;
    self->count = source->body.count;
    self->injections =
        svl_arena_array(&source->scenario->arena, self->count, sizeof *self->injections);
    bool ok = svl_step_check_items(source, "jam: true", error);
    for (size_t i = 0; ok && i < self->count; i++) {
        ok = read_injection(&self->injections[i], source, &source->body.items[i], error);
    }
    return ok;
}

static bool play_fault(const struct svl_step *step, struct svl_player *player,
                       struct svl_error *failure)
{
    (void)failure;
    const struct faults *self = step->body;
    for (size_t i = 0; i < self->count; i++) {
        const struct injection *item = &self->injections[i];
        svl_fault_set(&player->scenario->assembly.machine, step->drive, item->fault, item->axis,
                      item->on);
    }
    return true;
}

const struct svl_step_kind svl_step_fault = {
    .name = "fault",
    .modifiers = (const char *const[]){"drive", "axis", NULL},
    .body_size = sizeof(struct faults),
    .read = read_fault,
    .play = play_fault,
};

struct load {
    unsigned axis;
    double torque_nm;
};

/* `load: 0.2`, or `load: {torque_nm: 0.2}`. */
static bool read_load(struct svl_step *step, const struct svl_step_source *source,
                      struct svl_error *error)
{
    struct load *self = step->body;
    self->axis = source->axis;
    const struct svl_yaml *torque = &source->body;
    if (torque->kind == SVL_YAML_MAPPING) {
        const bool known =
            svl_yaml_check_keys(torque, (const char *const[]){"torque_nm", NULL}, error);
        torque = known ? svl_yaml_require(torque, "torque_nm", error) : NULL;
    }
    return torque != NULL &&
           svl_yaml_number_in(torque, -LARGEST_LOAD_NM, LARGEST_LOAD_NM, &self->torque_nm, error);
}

static bool play_load(const struct svl_step *step, struct svl_player *player,
                      struct svl_error *failure)
{
    (void)failure;
    const struct load *self = step->body;
    svl_plant_set_load(&svl_player_node(player, step->drive)->plant, self->axis,
                       (float)self->torque_nm);
    return true;
}

const struct svl_step_kind svl_step_load = {
    .name = "load",
    .modifiers = (const char *const[]){"drive", "axis", NULL},
    .body_size = sizeof(struct load),
    .read = read_load,
    .play = play_load,
};

static bool read_power_cycle(struct svl_step *step, const struct svl_step_source *source,
                             struct svl_error *error)
{
    (void)step;
    if (source->body.kind == SVL_YAML_SCALAR && svl_names_match(source->body.text, "true")) {
        return true;
    }
    if (source->body.kind == SVL_YAML_SCALAR) {
        svl_fail(error, "takes no value; choose a drive with {drive: N}");
        return svl_yaml_blame(&source->body, error);
    }
    return svl_yaml_check_keys(&source->body, svl_step_power_cycle.modifiers, error);
}

static bool play_power_cycle(const struct svl_step *step, struct svl_player *player,
                             struct svl_error *failure)
{
    (void)failure;
    svl_node_power_cycle(svl_player_node(player, step->drive));
    return true;
}

const struct svl_step_kind svl_step_power_cycle = {
    .name = "power-cycle",
    .modifiers = (const char *const[]){"drive", NULL},
    .read = read_power_cycle,
    .play = play_power_cycle,
};
