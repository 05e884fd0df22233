/*
 * Seeded random episodes of commands, writes and faults on every model, under the watch of watch.h
 * and of the sanitizers. For more than CI's share: `sim.test_invariants EPISODES [FIRST_SEED]`.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "firmware/base/maths.h"
#include "models/catalogue.h"
#include "tests/sim/watch.h"

enum {
    EPISODES_IN_CI = 160,
    ACTS_PER_EPISODE = 80,
    LONGEST_PAUSE_MS = 12,
};

struct episodes {
    uint64_t count;
    uint64_t first_seed;
};

struct episode {
    struct watch watch;
    struct svl_node *node;
    uint64_t seed;
    enum svl_mode mode;
    unsigned axis; /* that this act is for */
};

static int64_t draw(struct episode *self, int64_t low, int64_t high)
{
    return random_integer(&self->seed, low, high);
}

#define DRAW_FROM(self, list) (list)[draw(self, 0, SVL_COUNT_OF(list) - 1)]

static struct svl_commands *commands_of(const struct episode *self)
{
    return &self->node->drive.dictionary.commands[self->axis];
}

/* Extremes, anything between them, and the small numbers that choices and switches take. */
static void write_row(struct episode *self, const struct svl_parameter *row)
{
    const bool small = row->type != SVL_TYPE_F32 && draw(self, 0, 2) == 0;
    const int64_t raw = small ? draw(self, -1, 10) : pick_value(&self->seed, row, draw(self, 0, 3));
    const struct svl_entry entry = {row,
                                    (uint8_t)(self->axis % svl_row_copies(self->node->model, row))};
    const size_t used = strlen(self->watch.doing);
    (void)snprintf(self->watch.doing + used, sizeof self->watch.doing - used, " %s@%u = %" PRId64,
                   row->key, entry.axis, raw);
    const uint32_t ticks = self->node->drive.ticks;
    if (svl_node_write(self->node, entry, raw) != SVL_ACCEPTED && draw(self, 0, 1) == 0) {
        /* It waits for a power cycle, as if it had been written when that was allowed. */
        svl_node_preset(self->node, entry, raw);
    }
    if (self->node->drive.ticks != ticks) {
        watch_afresh(&self->watch); /* it has restarted */
    }
}

static void write_row_of(struct episode *self, unsigned areas)
{
    const struct svl_model *model = self->node->model;
    for (int attempt = 0; attempt < 1000; attempt++) {
        const struct svl_parameter *row =
            &model->parameters[draw(self, 0, model->parameter_count - 1)];
        if (row->access != SVL_ACCESS_RO && row->binding_count > 0 &&
            (areas & SVL_BIT(row->bindings->area)) != 0) {
            write_row(self, row);
            return;
        }
    }
}

static void write_setting(struct episode *self)
{
    write_row_of(self, SVL_BIT(SVL_AREA_AXIS) | SVL_BIT(SVL_AREA_DRIVE));
}

static void write_command(struct episode *self)
{
    write_row_of(self, SVL_BIT(SVL_AREA_COMMAND));
}

static void write_action(struct episode *self)
{
    write_row_of(self, SVL_BIT(SVL_AREA_ACTION));
}

static void command(struct episode *self)
{
    static const int32_t WORDS[] = {0x00, 0x02, 0x06, 0x07, 0x0B, 0x0F, 0x0F,
                                    0x0F, 0x1F, 0x3F, 0x5F, 0x7F, 0x80, 0x10F};
    if (self->mode == SVL_MODE_PROFILE) {
        commands_of(self)->controlword = DRAW_FROM(self, WORDS);
    } else {
        command_locally(self->node, self->mode, draw(self, 0, 2) != 0);
    }
}

static void choose_motion(struct episode *self)
{
    static const int32_t MODES[] = {1, 3, 4, 6, 7, 8, 9, 10};
    struct svl_commands *commands = commands_of(self);
    const float turn = (float)self->node->nameplate.motor[self->axis].counts_per_turn;
    struct svl_signals signals;
    svl_drive_observe(&self->node->drive, self->axis, &signals);
    commands->mode = DRAW_FROM(self, MODES);
    commands->target_units = (int32_t)(signals.profile.position_units + draw(self, -2000, 2000));
    commands->interpolated_units = commands->target_units;
    commands->target_units_s = turn * (float)draw(self, -40, 40);
    commands->target_torque_pu = 0.01f * (float)draw(self, -100, 100);
    commands->profile_units_s = 20 * turn;
    commands->acceleration_units_s2 = commands->deceleration_units_s2 = 2000 * turn;
}

/* Back to running, if the settings still allow it, so that the next acts find something to upset.
 */
static void recover(struct episode *self)
{
    struct svl_node *node = self->node;
    node->flash.failing = false;
    svl_plant_set_load(&node->plant, self->axis, 0);
    for (int fault = 0; fault < SVL_PLANT_FAULT_COUNT; fault++) {
        svl_plant_set_fault(&node->plant, fault, self->axis, false);
    }
    run_watched(&self->watch, 3);
    atomic_fetch_or(&node->drive.channels[self->axis].requested, SVL_BIT(SVL_ACTION_RESET_ALARM));
    run_watched(&self->watch, 2);
    command_locally(node, self->mode, true);
    choose_motion(self);
    commands_of(self)->controlword = 0x06;
    run_watched(&self->watch, 1);
    commands_of(self)->controlword = 0x0F;
    run_watched(&self->watch, 20);
}

static void break_something(struct episode *self)
{
    const int64_t fault = draw(self, 0, SVL_PLANT_FAULT_COUNT);
    if (fault == SVL_PLANT_FAULT_COUNT) {
        self->node->flash.failing = true;
    } else {
        svl_plant_set_fault(&self->node->plant, (enum svl_plant_fault)fault, self->axis, true);
    }
}

static void force_alarm(struct episode *self)
{
    const struct svl_model *model = self->node->model;
    const struct svl_alarm *alarm = &model->alarms[draw(self, 0, model->alarm_count - 1)];
    svl_node_force_alarm(self->node, self->axis, alarm, !alarm->needs_restart);
    run_watched(&self->watch, 2);
    svl_node_force_alarm(self->node, self->axis, alarm, false);
}

static void switch_input(struct episode *self)
{
    svl_node_set_input(self->node, (unsigned)draw(self, 0, self->node->model->input_count - 1),
                       draw(self, 0, 1) != 0);
}

static void disturb(struct episode *self)
{
    struct svl_node *node = self->node;
    const float rated_nm = node->nameplate.motor[self->axis].rated_torque_nm;
    svl_plant_set_load(&node->plant, self->axis, rated_nm * 0.01f * (float)draw(self, -150, 150));
    svl_generator_set_voltage(&node->generator, (float)draw(self, -12, 12));
    svl_generator_send(&node->generator, (struct svl_pulse_train){
                                             .count = draw(self, -100000, 100000),
                                             .rate_hz = (uint32_t)random_magnitude(
                                                 &self->seed, 100, SVL_FASTEST_PULSES_HZ),
                                             .format = SVL_DRIVES_OWN_FORMAT,
                                         });
}

/* With what has been written so far, so that the values which need a restart act too. */
static void power_cycle(struct episode *self)
{
    svl_drive_save(&self->node->drive);
    svl_node_power_cycle(self->node);
    require(&self->watch, !self->node->drive.has_refused_stored, "a saved value is refused");
    watch_afresh(&self->watch);
}

static const struct {
    const char *name;
    void (*act)(struct episode *self);
    int weight;
} ACTS[] = {
    {"a setting", write_setting, 30},  {"an object", write_command, 12},
    {"an action", write_action, 4},    {"a command", command, 22},
    {"a motion", choose_motion, 6},    {"a recovery", recover, 10},
    {"a fault", break_something, 4},   {"an alarm", force_alarm, 2},
    {"an input", switch_input, 5},     {"a disturbance", disturb, 4},
    {"a power cycle", power_cycle, 1},
};

static size_t draw_act(struct episode *self)
{
    int64_t left = draw(self, 0, 99); /* the weights are percentages */
    size_t act = 0;
    for (; left >= ACTS[act].weight; act++) {
        left -= ACTS[act].weight;
    }
    return act;
}

/* So that the counters wrap in most episodes. */
static void start_before_the_wraps(struct episode *self)
{
    struct svl_drive *drive = &self->node->drive;
    drive->ticks = 0 - SVL_TICKS_PER_MS * (uint32_t)draw(self, 1, 300);
    drive->uptime_ms = 0 - (uint32_t)draw(self, 1, 300);
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        drive->channels[axis].axis.feedback.position_counts += draw(self, -2, 2) * INT32_MAX;
    }
}

static const struct svl_model *draw_model(struct episode *self)
{
    int64_t count = 0;
    while (svl_models[count] != NULL) {
        count++;
    }
    const struct svl_model *model = svl_models[draw(self, 0, count - 1)];
    return model->on_canopen != NULL && draw(self, 0, 1) == 0 ? model->on_canopen : model;
}

static void play(struct episode *self, uint64_t seed)
{
    static const char *const RIGS[] = {NULL, "vertical", "ballscrew", "belt"};
    static const enum svl_mode MODES[] = {SVL_MODE_POSITION, SVL_MODE_SPEED,   SVL_MODE_TORQUE,
                                          SVL_MODE_PROFILE,  SVL_MODE_PROFILE, SVL_MODE_PROFILE};
    self->seed = seed * 0x9E3779B97F4A7C15u; /* neighbouring seeds would begin alike */
    const struct svl_model *model = draw_model(self);
    self->node = self->watch.node = open_node(model, DRAW_FROM(self, RIGS), (uint32_t)seed);
    svl_node_power_on(self->node);
    self->mode = DRAW_FROM(self, MODES);
    command_locally(self->node, self->mode, false);
    start_before_the_wraps(self);
    watch_afresh(&self->watch);

    for (int i = 0; i < ACTS_PER_EPISODE; i++) {
        const size_t act = draw_act(self);
        self->axis = (unsigned)draw(self, 0, model->axis_count - 1) * (unsigned)draw(self, 0, 1);
        (void)snprintf(self->watch.doing, sizeof self->watch.doing,
                       "act %d of seed %" PRIu64 ", %s", i, seed, ACTS[act].name);
        ACTS[act].act(self);
        run_watched(&self->watch, (int)draw(self, 0, LONGEST_PAUSE_MS));
    }
    test_free(self->node);
}

static void no_sequence_of_commands_writes_and_faults_breaks_an_invariant(void **state)
{
    const struct episodes *episodes = *state;
    struct episode episode = {0};
    for (uint64_t i = 0; i < episodes->count; i++) {
        play(&episode, episodes->first_seed + i);
    }
    if (episodes->count >= EPISODES_IN_CI) {
        play(&episode, 1033); /* enables out of a quick stop while the power is off */
        assert_true(episode.watch.powered_ticks > episode.watch.unpowered_ticks / 10);
        assert_int_equal(episode.watch.power_states_seen | POWER(STARTING),
                         SVL_BIT(SVL_AXIS_STATE_COUNT) - 1);
        assert_int_equal(episode.watch.device_states_seen, SVL_BIT(SVL_DEVICE_STATE_COUNT) - 1);
    }
}

int main(int argc, char **argv)
{
    struct episodes episodes = {
        .count = argc > 1 ? strtoull(argv[1], NULL, 10) : EPISODES_IN_CI,
        .first_seed = argc > 2 ? strtoull(argv[2], NULL, 10) : 1,
    };
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(no_sequence_of_commands_writes_and_faults_breaks_an_invariant,
                                  &episodes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
