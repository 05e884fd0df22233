#include "firmware/axis/alarms.h"

#include "tests/support/twin.h"

#define CAUSE(name) svl_cause_if(SVL_CAUSE_##name, true)

/* The numbers of the test model's table. */
enum {
    NONE = 0,
    SHORT_CIRCUIT = 1,
    OVERCURRENT = 2,
    STALL = 5,
    EMERGENCY_STOP = 101,
};

static struct svl_alarms *alarms_of(struct svl_node *node)
{
    return &node->drive.channels[0].axis.alarms;
}

/* Returns the number that is shown. */
static int update(struct svl_alarms *alarms, uint64_t causes, uint32_t uptime_ms)
{
    svl_alarms_set_causes(alarms, SVL_CAUSES_OF_AXIS, causes);
    svl_alarms_update(alarms, &(struct svl_fault_record){.uptime_ms = uptime_ms});
    return svl_alarms_recall(alarms, 0).number;
}

static void a_warning_lasts_as_long_as_its_cause_and_leaves_no_record(void **state)
{
    struct svl_node *node = *state;
    struct svl_alarms *alarms = alarms_of(node);
    assert_int_equal(update(alarms, CAUSE(EMERGENCY_STOP), 1), EMERGENCY_STOP);
    assert_true(alarms->has_warning && !svl_alarms_have_fault(alarms));
    assert_int_equal(update(alarms, 0, 2), NONE);
    assert_int_equal(svl_alarms_recall(alarms, 1).number, NONE);
}

static void a_fault_stays_until_it_is_reset_with_its_cause_gone(void **state)
{
    struct svl_node *node = *state;
    struct svl_alarms *alarms = alarms_of(node);
    update(alarms, CAUSE(STALL), 1);
    svl_alarms_reset(alarms, UINT64_MAX);
    assert_int_equal(take_events(node, SVL_EVENT_RESET_REFUSED), 1);
    assert_int_equal(update(alarms, 0, 2), STALL);
    svl_alarms_reset(alarms, CAUSE(OVERCURRENT));
    assert_true(svl_alarms_have_fault(alarms));
    svl_alarms_reset(alarms, UINT64_MAX);
    assert_int_equal(update(alarms, 0, 3), NONE);
}

static void a_reset_does_not_clear_a_fault_that_needs_a_restart(void **state)
{
    struct svl_node *node = *state;
    struct svl_alarms *alarms = alarms_of(node);
    update(alarms, CAUSE(SHORT_CIRCUIT), 1);
    update(alarms, 0, 2);
    svl_alarms_reset(alarms, UINT64_MAX);
    assert_int_equal(update(alarms, 0, 3), SHORT_CIRCUIT);
}

static void the_first_fault_is_shown_and_the_most_severe_acts(void **state)
{
    struct svl_node *node = *state;
    struct svl_alarms *alarms = alarms_of(node);
    update(alarms, CAUSE(EMERGENCY_STOP), 1);
    assert_int_equal(update(alarms, CAUSE(EMERGENCY_STOP) | CAUSE(STALL), 2), STALL);
    assert_int_equal(alarms->reaction, SVL_REACTION_STOP);
    assert_int_equal(update(alarms, CAUSE(EMERGENCY_STOP) | CAUSE(OVERCURRENT), 3), STALL);
    assert_int_equal(alarms->reaction, SVL_REACTION_CUT);
    assert_int_equal(svl_alarms_recall(alarms, 0).uptime_ms, 2);
    update(alarms, CAUSE(EMERGENCY_STOP), 4);
    svl_alarms_reset(alarms, UINT64_MAX);
    assert_int_equal(update(alarms, CAUSE(EMERGENCY_STOP), 5), EMERGENCY_STOP);
}

static void a_forced_alarm_is_as_if_it_had_its_cause(void **state)
{
    struct svl_node *node = *state;
    struct svl_alarms *alarms = alarms_of(node);
    const struct svl_alarm *alarm = &svl_model_twin.alarms[1];
    svl_alarms_force(alarms, alarm, true);
    update(alarms, 0, 1);
    svl_alarms_reset(alarms, UINT64_MAX);
    svl_alarms_force(alarms, alarm, false);
    assert_int_equal(update(alarms, 0, 2), OVERCURRENT);
    svl_alarms_reset(alarms, UINT64_MAX);
    assert_int_equal(update(alarms, 0, 3), NONE);
}

static void the_history_keeps_the_newest_faults_over_a_power_cut(void **state)
{
    struct svl_node *node = *state;
    struct svl_alarms *alarms = alarms_of(node);
    for (uint32_t ms = 1; ms <= 20; ms++) {
        update(alarms, CAUSE(STALL), ms);
        update(alarms, 0, ms);
        svl_alarms_reset(alarms, UINT64_MAX);
    }
    svl_node_poll(node);
    svl_node_power_cycle(node);
    for (int index = 1; index <= SVL_HISTORY_LENGTH; index++) {
        assert_int_equal(svl_alarms_recall(alarms, index).uptime_ms, 21 - index);
    }
    assert_int_equal(svl_alarms_recall(alarms, SVL_HISTORY_LENGTH + 1).number, NONE);
    assert_int_equal(svl_alarms_recall(&node->drive.channels[1].axis.alarms, 1).number, NONE);

    svl_alarms_clear_history(alarms);
    svl_node_poll(node);
    svl_node_power_cycle(node);
    assert_int_equal(svl_alarms_recall(alarms, 1).number, NONE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        twin_test(a_warning_lasts_as_long_as_its_cause_and_leaves_no_record),
        twin_test(a_fault_stays_until_it_is_reset_with_its_cause_gone),
        twin_test(a_reset_does_not_clear_a_fault_that_needs_a_restart),
        twin_test(the_first_fault_is_shown_and_the_most_severe_acts),
        twin_test(a_forced_alarm_is_as_if_it_had_its_cause),
        twin_test(the_history_keeps_the_newest_faults_over_a_power_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
