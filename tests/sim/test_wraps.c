/* Every model, with its ticks, its uptime and its positions started just before their wraps. */
#include "firmware/drive_memory.h"
#include "models/catalogue.h"
#include "tests/sim/watch.h"

enum {
    RUN_MS = 300,
    WRAP_MS = 150,
};

static struct svl_node *start(const struct svl_model *model)
{
    struct svl_node *node = open_node(model, NULL, 1);
    assert_true(svl_node_power_on(node));
    return node;
}

/* As if that much time had passed, in steps that the background has seen. */
static void age(struct svl_node *node, uint32_t ms)
{
    for (int half = 0; half < 2; half++) {
        node->drive.uptime_ms += ms / 2;
        svl_node_poll(node);
    }
}

static struct svl_signals observe(const struct svl_node *node)
{
    struct svl_signals signals;
    svl_drive_observe(&node->drive, 0, &signals);
    return signals;
}

static void compare_with_a_new_drive(const struct svl_model *model, enum svl_mode mode,
                                     int64_t wrap)
{
    struct watch fresh = {.node = start(model), .doing = "a start"};
    struct watch old = {.node = start(model), .doing = "the wraps"};
    struct svl_drive *drive = &old.node->drive;
    const int64_t shift =
        wrap - observe(old.node).position_counts - old.node->nameplate.motor[0].counts_per_turn / 2;
    drive->ticks = 0 - WRAP_MS * SVL_TICKS_PER_MS;
    age(old.node, 0 - WRAP_MS - drive->uptime_ms);
    drive->channels[0].axis.feedback.position_counts += shift;
    run_watched(&fresh, 2);
    run_watched(&old, 2);
    command_locally(fresh.node, mode, true);
    command_locally(old.node, mode, true);

    for (int ms = 0; ms < RUN_MS; ms++) {
        run_watched(&fresh, 1);
        run_watched(&old, 1);
        assert_int_equal(svl_plant_truth(&old.node->plant, 0).shaft_position,
                         svl_plant_truth(&fresh.node->plant, 0).shaft_position);
        assert_int_equal(observe(old.node).position_counts,
                         observe(fresh.node).position_counts + shift);
    }
    assert_null(svl_drive_alarm(drive));
    assert_true(observe(old.node).position_counts > wrap && drive->uptime_ms < RUN_MS);
    assert_near(svl_drive_lifetime_deciseconds(drive), (0x1p32 + RUN_MS - WRAP_MS) / 100, 1);
    test_free(fresh.node);
    test_free(old.node);
}

static void the_shaft_moves_through_every_wrap_as_it_does_anywhere_else(void **state)
{
    (void)state;
    for (size_t i = 0; svl_models[i] != NULL; i++) {
        if (svl_models[i]->based_on == NULL) {
            compare_with_a_new_drive(svl_models[i], SVL_MODE_POSITION, INT32_MAX);
            compare_with_a_new_drive(svl_models[i], SVL_MODE_SPEED, UINT32_MAX);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shaft_moves_through_every_wrap_as_it_does_anywhere_else),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
