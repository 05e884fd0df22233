#include "firmware/io/compare.h"

#include "firmware/base/timebase.h"
#include "tests/support/check.h"

enum {
    COUNTS_PER_TURN = 131072,
    FAR_AWAY = 100000000,
    MOST_EDGES = 8
};

struct bench {
    struct svl_compare compare;
    int64_t position_counts;
    int64_t time_ns;
    int64_t edges_ns[MOST_EDGES];
    int edge_count;
};

static struct bench bench_with(struct svl_compare_settings settings, int64_t first, int64_t second)
{
    struct bench bench = {0};
    svl_compare_configure(&bench.compare, &settings, (int64_t[]){first, second}, COUNTS_PER_TURN);
    return bench;
}

static void run(struct bench *self, int ticks, int counts_per_tick)
{
    for (; ticks > 0; ticks--) {
        self->position_counts += counts_per_tick;
        self->time_ns += SVL_TICK_NS;
        const struct svl_timed_level level =
            svl_compare_tick(&self->compare, self->position_counts, SVL_TICK_NS);
        assert_int_equal(level.on, self->edge_count % 2);
        if (level.flips) {
            assert_true(self->edge_count < MOST_EDGES);
            self->edges_ns[self->edge_count++] = self->time_ns + level.delay_ns;
        }
    }
}

static void a_pulse_begins_between_two_ticks_and_has_its_width(void **state)
{
    (void)state;
    for (int sign = -1; sign <= 1; sign += 2) {
        struct bench bench = bench_with((struct svl_compare_settings){.width_s = 0.0007f},
                                        (int64_t)sign * 20040, FAR_AWAY);
        run(&bench, 400, sign * 100);
        assert_int_equal(bench.edge_count, 2);
        assert_in_range(bench.edges_ns[0], 6262500 - 2, 6262500 + 2); /* 200.4 ticks */
        assert_int_equal(bench.edges_ns[1] - bench.edges_ns[0], 700000);
    }
}

static void the_lead_brings_a_pulse_forward(void **state)
{
    (void)state;
    struct bench bench = bench_with(
        (struct svl_compare_settings){.width_s = 0.0001f, .lead_s = 0.0004f}, 20040, FAR_AWAY);
    run(&bench, 400, 100);
    assert_int_equal(bench.edge_count, 2);
    assert_in_range(bench.edges_ns[0], 5862500 - 10, 5862500 + 10);
}

static void a_second_point_during_a_pulse_starts_the_width_again(void **state)
{
    (void)state;
    struct bench bench = bench_with((struct svl_compare_settings){.width_s = 0.001f}, 20040, 21640);
    run(&bench, 400, 100);
    assert_int_equal(bench.edge_count, 2);
    assert_in_range(bench.edges_ns[1] - bench.edges_ns[0], 1500000 - 2, 1500000 + 2);
}

static void hunting_on_a_point_gives_one_pulse(void **state)
{
    (void)state;
    struct bench bench =
        bench_with((struct svl_compare_settings){.width_s = 0.0001f}, 200, FAR_AWAY);
    run(&bench, 201, 1);
    for (int i = 0; i < 100; i++) {
        run(&bench, 3, -1);
        run(&bench, 3, 1);
    }
    assert_int_equal(bench.edge_count, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pulse_begins_between_two_ticks_and_has_its_width),
        cmocka_unit_test(the_lead_brings_a_pulse_forward),
        cmocka_unit_test(a_second_point_during_a_pulse_starts_the_width_again),
        cmocka_unit_test(hunting_on_a_point_gives_one_pulse),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
