/* No value that a table allows may upset the firmware. The sanitizers watch, beside the asserts. */
#include "firmware/dictionary/binding.h"
#include "models/catalogue.h"
#include "tests/support/twin.h"

enum {
    DECAY_TICKS = 2 * SVL_TICKS_PER_MS, /* for the diodes to empty the windings */
};

struct sweep {
    struct svl_node *node; /* with its memory after it */
    size_t bytes;
    uint64_t seed;
    enum svl_mode mode;
    const char *doing;
    int off_ticks[SVL_MAX_AXES];
    long powered_ticks;
    long unpowered_ticks;
};

static void require(const struct sweep *self, bool condition, const char *what)
{
    if (!condition) {
        fail_msg("%s in mode %d, after %s: %s", self->node->model->name, self->mode, self->doing,
                 what);
    }
}

static void check_axis(struct sweep *self, unsigned axis)
{
    const struct svl_axis_actuation *actuation = &self->node->actuation.axis[axis];
    for (int i = 0; i < 3; i++) {
        require(self, actuation->duty[i] >= 0 && actuation->duty[i] <= 1, "a duty is out of range");
    }
    require(self, !(actuation->gates_on && actuation->dynamic_brake), "the bridge is shorted");
    self->powered_ticks += actuation->gates_on;
    self->off_ticks[axis] = actuation->gates_on ? 0 : self->off_ticks[axis] + 1;
    if (self->off_ticks[axis] < DECAY_TICKS) {
        return;
    }
    /* Only the brake's resistors, or a back-EMF above the link, can still carry current. */
    const struct svl_truth truth = svl_plant_truth(&self->node->plant, axis);
    const double back_emf_v = sqrt(2) * self->node->nameplate.motor[axis].back_emf_v_per_krpm *
                              fabs(shaft_rpm(self->node, axis)) / 1000;
    if (actuation->dynamic_brake || back_emf_v > 0.95 * truth.link_v) {
        self->off_ticks[axis] = 0;
    } else {
        require(self, fabsf(truth.torque_nm) < 1e-6f, "there is torque with the gates off");
        self->unpowered_ticks++;
    }
}

/* The modulator's clamp would hide a NaN, so look behind it too. */
static void check_signals(const struct sweep *self, unsigned axis)
{
    struct svl_signals signals;
    svl_drive_observe(&self->node->drive, axis, &signals);
    require(self,
            isfinite(signals.voltage_rms_v + signals.torque_command_pu + signals.torque_pu +
                     signals.speed_command_rad_s + signals.position_command_rad_s +
                     signals.display_speed_rad_s + signals.overload_share +
                     signals.regen_load_share),
            "a signal is not finite");
}

static void run_checked(struct sweep *self, int ms)
{
    for (int tick = 1; tick <= ms * SVL_TICKS_PER_MS; tick++) {
        svl_node_run(self->node, 1);
        for (unsigned axis = 0; axis < self->node->model->axis_count; axis++) {
            check_axis(self, axis);
            if (tick % SVL_TICKS_PER_MS == 0) {
                check_signals(self, axis);
            }
        }
    }
}

/* In the core's own terms, so that it works for any model. */
static void command(struct sweep *self, bool enable)
{
    struct svl_dictionary *dictionary = &self->node->drive.dictionary;
    for (unsigned axis = 0; axis < dictionary->model->axis_count; axis++) {
        struct svl_axis_settings *settings = &dictionary->axis[axis];
        settings->operation.enable = enable;
        settings->operation.mode = (int32_t)self->mode;
        settings->brake.release_s = 0.005f; /* some models wait longer than a trial lasts */
        settings->speed.source.first = SVL_SOURCE_PARAMETER;
        settings->torque.source.first = SVL_SOURCE_PARAMETER;
        settings->speed.command_rad_s = 100;
        settings->torque.command_pu = 0.3f;
        settings->position.source = SVL_SOURCE_TABLE;
        settings->segments.sequence = SVL_SEQUENCE_ONCE;
        settings->segments.list[0] = (struct svl_segment){100000000, 100, 0.01f, 0};
        for (unsigned i = 0; i < SVL_MAX_INPUTS; i++) {
            struct svl_terminal *input = &settings->terminals.input[i];
            input->function =
                input->function == SVL_INPUT_RUN_SEGMENTS ? SVL_INPUT_NONE : input->function;
        }
        settings->terminals.input[SVL_MAX_INPUTS - 1] =
            (struct svl_terminal){SVL_INPUT_RUN_SEGMENTS, true};
        dictionary->changed_axes |= SVL_BIT(axis);
    }
    svl_dictionary_commit(dictionary);
}

/* The minimum, the maximum, and from then on values in between. */
static int64_t pick(struct sweep *self, const struct svl_parameter *row, int64_t which)
{
    const int64_t low = svl_type_widen(row->type, row->minimum);
    const int64_t high = svl_type_widen(row->type, row->maximum);
    if (which < 2) {
        return which == 0 ? low : high;
    }
    if (row->type != SVL_TYPE_F32) {
        return random_integer(&self->seed, low, high);
    }
    const double share = random_share(&self->seed);
    return svl_float_to_bits((float)((1 - share) * svl_float_from_bits(row->minimum) +
                                     share * svl_float_from_bits(row->maximum)));
}

/* A node points only into itself, so a copy can be put back in its place. */
static void *snapshot(const struct sweep *self)
{
    return memcpy(test_malloc(self->bytes), self->node, self->bytes);
}

static void go_back(struct sweep *self, const void *snapshot)
{
    memcpy(self->node, snapshot, self->bytes);
    memset(self->off_ticks, 0, sizeof self->off_ticks);
}

static void start_with_presets(struct sweep *self, int ms)
{
    svl_drive_start(&self->node->drive);
    command(self, true);
    run_checked(self, ms);
}

static void try_each_parameter(struct sweep *self, const void *idle)
{
    start_with_presets(self, 60);
    require(self, shaft_rpm(self->node, 0) > 100, "the motor does not turn");
    void *running = snapshot(self);
    for (struct svl_entry entry = {0}; svl_next_entry(self->node->model, &entry);) {
        self->doing = entry.row->key;
        /* The axes are alike, so the last one stands for all. */
        const bool due = entry.row->access != SVL_ACCESS_RO &&
                         entry.axis + 1u == svl_row_copies(self->node->model, entry.row);
        for (int which = 0; which < 3 && due; which++) {
            const int64_t raw = pick(self, entry.row, which);
            go_back(self, running);
            if (entry.row->applies == SVL_APPLIES_NOW &&
                svl_node_write(self->node, entry, raw) == SVL_ACCEPTED) {
                run_checked(self, 5);
            } else {
                go_back(self, idle);
                svl_node_preset(self->node, entry, raw);
                start_with_presets(self, 10);
            }
            command(self, false);
            run_checked(self, 4);
        }
    }
    test_free(running);
}

static void try_many_at_once(struct sweep *self, const void *idle)
{
    self->doing = "many values at once";
    for (int round = 0; round < 40; round++) {
        go_back(self, idle);
        for (struct svl_entry entry = {0}; svl_next_entry(self->node->model, &entry);) {
            if (random_share(&self->seed) < round / 120.0) {
                svl_node_preset(self->node, entry,
                                pick(self, entry.row, random_integer(&self->seed, 0, 3)));
            }
        }
        start_with_presets(self, 50);
        command(self, false);
        run_checked(self, 10);
    }
}

static void sweep_model(const struct svl_model *model, struct svl_rig rig,
                        void (*trial)(struct sweep *self, const void *idle))
{
    struct sweep self = {.bytes = sizeof(struct svl_node) + svl_node_memory_bytes(model),
                         .seed = 1};
    self.node = test_malloc(self.bytes);
    svl_node_init(self.node, model, &rig, self.node + 1, 1);
    svl_node_open(self.node);
    svl_node_power_on(self.node);
    void *idle = snapshot(&self);
    for (self.mode = SVL_MODE_POSITION; self.mode <= SVL_MODE_TORQUE; self.mode++) {
        self.doing = "the start";
        go_back(&self, idle);
        trial(&self, idle);
    }
    assert_true(self.powered_ticks > 0 && self.unpowered_ticks > 0);
    test_free(idle);
    test_free(self.node);
}

static void sweep_all_models(void (*trial)(struct sweep *self, const void *idle))
{
    sweep_model(&svl_model_twin, twin_rig(), trial);
    for (size_t i = 0; svl_models[i] != NULL; i++) {
        if (svl_models[i]->based_on != NULL) {
            continue; /* it has the tables of another */
        }
        struct svl_rig rig;
        struct svl_error error;
        assert_true(svl_rig_load(&rig, svl_models[i]->name, NULL, &error));
        sweep_model(svl_models[i], rig, trial);
    }
}

static void no_value_of_any_parameter_upsets_a_running_axis(void **state)
{
    (void)state;
    sweep_all_models(try_each_parameter);
}

static void nor_do_many_such_values_at_once(void **state)
{
    (void)state;
    sweep_all_models(try_many_at_once);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_value_of_any_parameter_upsets_a_running_axis),
        cmocka_unit_test(nor_do_many_such_values_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
