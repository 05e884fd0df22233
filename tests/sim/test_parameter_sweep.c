/* No value that a table allows may upset the firmware. The sanitizers watch, beside the asserts. */
#include <stdio.h>

#include "models/catalogue.h"
#include "tests/sim/watch.h"
#include "tests/support/twin.h"

struct sweep {
    struct svl_node *node; /* with its memory after it */
    size_t bytes;
    uint64_t seed;
    enum svl_mode mode;
    struct watch watch;
};

static void begin(struct sweep *self, const char *doing)
{
    (void)snprintf(self->watch.doing, sizeof self->watch.doing, "%s in mode %d", doing, self->mode);
}

/* A node points only into itself, so a copy can be put back in its place. */
static void *snapshot(const struct sweep *self)
{
    return memcpy(test_malloc(self->bytes), self->node, self->bytes);
}

static void go_back(struct sweep *self, const void *snapshot)
{
    memcpy(self->node, snapshot, self->bytes);
    watch_afresh(&self->watch);
}

static void start_with_presets(struct sweep *self, int ms)
{
    svl_drive_start(&self->node->drive);
    command_locally(self->node, self->mode, true);
    run_watched(&self->watch, ms);
}

static void try_each_parameter(struct sweep *self, const void *idle)
{
    start_with_presets(self, 60);
    require(&self->watch, shaft_rpm(self->node, 0) > 100, "the motor does not turn");
    void *running = snapshot(self);
    for (struct svl_entry entry = {0}; svl_next_entry(self->node->model, &entry);) {
        begin(self, entry.row->key);
        /* The axes are alike, so the last one stands for all. */
        const bool due = entry.row->access != SVL_ACCESS_RO &&
                         entry.axis + 1u == svl_row_copies(self->node->model, entry.row);
        for (int which = 0; which < 3 && due; which++) {
            const int64_t raw = pick_value(&self->seed, entry.row, which);
            go_back(self, running);
            if (entry.row->applies == SVL_APPLIES_NOW &&
                svl_node_write(self->node, entry, raw) == SVL_ACCEPTED) {
                run_watched(&self->watch, 5);
            } else {
                go_back(self, idle);
                svl_node_preset(self->node, entry, raw);
                start_with_presets(self, 10);
            }
            command_locally(self->node, self->mode, false);
            run_watched(&self->watch, 4);
        }
    }
    test_free(running);
}

static void try_many_at_once(struct sweep *self, const void *idle)
{
    begin(self, "many values at once");
    for (int round = 0; round < 40; round++) {
        go_back(self, idle);
        for (struct svl_entry entry = {0}; svl_next_entry(self->node->model, &entry);) {
            if (random_share(&self->seed) < round / 120.0) {
                svl_node_preset(
                    self->node, entry,
                    pick_value(&self->seed, entry.row, random_integer(&self->seed, 0, 3)));
            }
        }
        start_with_presets(self, 50);
        command_locally(self->node, self->mode, false);
        run_watched(&self->watch, 10);
    }
}

static void sweep_model(const struct svl_model *model, struct svl_rig rig,
                        void (*trial)(struct sweep *self, const void *idle))
{
    struct sweep self = {.bytes = sizeof(struct svl_node) + svl_node_memory_bytes(model),
                         .seed = 1};
    self.node = self.watch.node = test_malloc(self.bytes);
    svl_node_init(self.node, model, &rig, self.node + 1, 1);
    svl_node_open(self.node);
    svl_node_power_on(self.node);
    void *idle = snapshot(&self);
    for (self.mode = SVL_MODE_POSITION; self.mode <= SVL_MODE_TORQUE; self.mode++) {
        begin(&self, "the start");
        go_back(&self, idle);
        trial(&self, idle);
    }
    assert_true(self.watch.powered_ticks > 0 && self.watch.unpowered_ticks > 0);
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
