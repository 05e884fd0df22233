#include "firmware/scope/recorder.h"

#include <signal.h>
#include <string.h>
#include <sys/time.h>

#include "tests/support/check.h"

enum {
    LENGTH = 100,
    BEFORE = 30,
    SINE_TICKS = 400,
    ROW_WORDS = 4,
};

/* Signals whose value at each tick is a closed form. */
struct stand {
    struct svl_recorder recorder;
    uint32_t ring[LENGTH * ROW_WORDS];
    int32_t tick;
    int32_t alarm;
    float sine;
    int64_t position;
};

struct row {
    int32_t tick;
    float sine;
    int64_t position;
};

static const int64_t COUNTS_PER_TICK = 3000000001; /* more than 32 signed bits hold */

static void run(struct stand *self, int ticks)
{
    for (; ticks > 0; ticks--, self->tick++) {
        self->sine = (float)sin(TURN_RAD * self->tick / SINE_TICKS);
        self->position = COUNTS_PER_TICK * self->tick;
        if (svl_recorder_is_due(&self->recorder)) {
            svl_recorder_sample(&self->recorder, (uint32_t)self->tick);
        }
    }
}

static bool arm(struct stand *self, struct svl_scope_lead source, struct svl_sweep sweep)
{
    const struct svl_scope_lead leads[] = {{&self->tick, SVL_WORD_INT},
                                           {&self->sine, SVL_WORD_FLOAT},
                                           {&self->position, SVL_WORD_LONG}};
    return svl_recorder_arm(&self->recorder, leads, 3, source, &sweep);
}

static int start(void **state)
{
    static struct stand stand;
    memset(&stand, 0, sizeof stand);
    svl_recorder_init(&stand.recorder, stand.ring, sizeof stand.ring / sizeof *stand.ring);
    *state = &stand;
    return 0;
}

static struct row row_of(const struct stand *self, uint32_t number)
{
    uint32_t words[ROW_WORDS];
    struct row row;
    assert_true(svl_recorder_read(&self->recorder, number, 1, words));
    memcpy(&row, words, sizeof row);
    return row;
}

/* The tick of the sample at the pre-trigger index, in a complete capture from tick 0 on. */
static int trigger_tick(void **state, const void *value, enum svl_word_kind kind,
                        struct svl_scope_trigger trigger)
{
    struct stand *self = *state;
    self->tick = 0;
    assert_true(arm(self, (struct svl_scope_lead){value, kind},
                    (struct svl_sweep){1, LENGTH, BEFORE, trigger}));
    run(self, 3 * SINE_TICKS);
    const struct svl_extent extent = svl_recorder_extent(&self->recorder);
    assert_int_equal(svl_recorder_state(&self->recorder), SVL_RECORDER_DONE);
    assert_int_equal(extent.count, LENGTH);
    assert_int_equal(extent.trigger, extent.next - LENGTH + BEFORE);
    return row_of(self, extent.trigger).tick;
}

static int sine_trigger_tick(void **state, enum svl_scope_trigger_type type, float level)
{
    const struct stand *self = *state;
    return trigger_tick(state, &self->sine, SVL_WORD_FLOAT,
                        (struct svl_scope_trigger){.type = type, .level = level});
}

/* The sine passes 0.5 at 1/12 and 5/12 of its period, and -0.5 at 7/12 and 11/12. */
static void an_edge_triggers_at_the_first_sample_past_the_level(void **state)
{
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_RISING, 0.5f), 34);
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_FALLING, 0.5f), 167);
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_RISING, -0.5f), 367);
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_EITHER, 0.5f), 34);
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_EITHER, -0.5f), 234);
}

/* It passes 0.1 at 6.4 ticks. */
static void an_edge_that_comes_before_the_history_is_full_is_let_go(void **state)
{
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_RISING, 0.1f), SINE_TICKS + 7);
}

static void a_level_needs_no_edge(void **state)
{
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_ABOVE, -0.5f), BEFORE);
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_BELOW, -0.5f), 234);
    assert_int_equal(sine_trigger_tick(state, SVL_SCOPE_AT_ONCE, 0), BEFORE);
}

static void a_long_position_triggers_on_the_very_count(void **state)
{
    const struct stand *self = *state;
    struct svl_scope_trigger trigger = {SVL_SCOPE_RISING, .level_halves = COUNTS_PER_TICK * 2 * 50};
    assert_int_equal(trigger_tick(state, &self->position, SVL_WORD_LONG, trigger), 50);
    trigger.level_halves++;
    assert_int_equal(trigger_tick(state, &self->position, SVL_WORD_LONG, trigger), 51);
}

static void bits_trigger_when_they_come_to_equal_the_pattern(void **state)
{
    const struct stand *self = *state;
    struct svl_scope_trigger trigger = {SVL_SCOPE_BITS, .mask = 0xC4, .pattern = 0x84};
    assert_int_equal(trigger_tick(state, &self->tick, SVL_WORD_INT, trigger), 0x84);
    trigger = (struct svl_scope_trigger){SVL_SCOPE_BITS, .mask = 0x40, .pattern = 0};
    assert_int_equal(trigger_tick(state, &self->tick, SVL_WORD_INT, trigger), 0x80);
}

static void only_a_new_alarm_triggers_and_it_waits_for_no_history(void **state)
{
    struct stand *self = *state;
    self->alarm = 7;
    assert_true(arm(self, (struct svl_scope_lead){&self->alarm, SVL_WORD_INT},
                    (struct svl_sweep){1, LENGTH, BEFORE, {.type = SVL_SCOPE_ALARM}}));
    run(self, 5);
    self->alarm = 0;
    run(self, 5);
    self->alarm = 9;
    run(self, 1000);
    const struct svl_extent extent = svl_recorder_extent(&self->recorder);
    assert_int_equal(extent.trigger, 10);
    assert_int_equal(extent.count, 10 + LENGTH - BEFORE);
}

static void a_rolling_ring_holds_the_newest_samples_until_it_is_forced(void **state)
{
    struct stand *self = *state;
    assert_true(arm(self, (struct svl_scope_lead){0},
                    (struct svl_sweep){7, LENGTH, BEFORE, {.type = SVL_SCOPE_MANUAL}}));
    run(self, 7 * 250);
    struct row rows[LENGTH];
    assert_false(svl_recorder_read(&self->recorder, 149, 1, (uint32_t *)rows));
    assert_false(svl_recorder_read(&self->recorder, 249, 2, (uint32_t *)rows));
    assert_true(svl_recorder_read(&self->recorder, 150, LENGTH, (uint32_t *)rows));
    for (int i = 0; i < LENGTH; i++) {
        assert_int_equal(rows[i].position, COUNTS_PER_TICK * 7 * (150 + i));
    }
    svl_recorder_force(&self->recorder);
    run(self, 7 * 250);
    assert_int_equal(svl_recorder_extent(&self->recorder).trigger, 250);
    assert_int_equal(svl_recorder_extent(&self->recorder).next, 250 + LENGTH - BEFORE);
}

static void a_sweep_that_cannot_be_is_refused(void **state)
{
    struct stand *self = *state;
    const struct svl_sweep sweeps[] = {{1, LENGTH + 1, 0, {0}}, {0, 9, 0, {0}}, {1, 9, 9, {0}}};
    for (size_t i = 0; i < sizeof sweeps / sizeof *sweeps; i++) {
        assert_false(arm(self, (struct svl_scope_lead){0}, sweeps[i]));
        svl_recorder_rearm(&self->recorder);
        assert_false(svl_recorder_runs(&self->recorder));
    }
}

static struct stand *volatile interrupted;

static void interrupt(int number)
{
    (void)number;
    run(interrupted, 3);
}

/* A signal interrupts this thread as a timer would a board's main loop. */
static void ticks_may_interrupt_arming_and_reading_anywhere(void **state)
{
    struct stand *self = interrupted = *state;
    const struct sigaction action = {.sa_handler = interrupt};
    sigaction(SIGALRM, &action, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 20}, {0, 20}}, NULL);
    for (uint32_t round = 0, checked = 0; checked < 300; round++) {
        const uint32_t divider = 1 + round % 2;
        arm(self, (struct svl_scope_lead){0},
            (struct svl_sweep){divider, 2 + round % 3, 0, {.type = SVL_SCOPE_MANUAL}});
        const struct svl_extent extent = svl_recorder_extent(&self->recorder);
        struct row rows[2];
        if (extent.count >= 2 &&
            svl_recorder_read(&self->recorder, extent.next - 2, 2, (uint32_t *)rows)) {
            assert_int_equal(rows[1].tick, extent.last_tick);
            assert_int_equal(rows[0].position, COUNTS_PER_TICK * (extent.last_tick - divider));
            checked++;
        }
    }
    setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);
}

#define stand_test(test) cmocka_unit_test_setup(test, start)

int main(void)
{
    const struct CMUnitTest tests[] = {
        stand_test(an_edge_triggers_at_the_first_sample_past_the_level),
        stand_test(an_edge_that_comes_before_the_history_is_full_is_let_go),
        stand_test(a_level_needs_no_edge),
        stand_test(a_long_position_triggers_on_the_very_count),
        stand_test(bits_trigger_when_they_come_to_equal_the_pattern),
        stand_test(only_a_new_alarm_triggers_and_it_waits_for_no_history),
        stand_test(a_rolling_ring_holds_the_newest_samples_until_it_is_forced),
        stand_test(a_sweep_that_cannot_be_is_refused),
        stand_test(ticks_may_interrupt_arming_and_reading_anywhere),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
