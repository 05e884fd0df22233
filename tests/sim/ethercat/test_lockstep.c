/* What moves the lock-step clock of an EtherCAT line, and how far. */
#include "tests/sim/ethercat/cabinet.h"

/* As SOEM does it: the wall time as the offset, and a start on the grid, some 100 ms ahead. */
static void set_clocks(struct svl_machine *machine, uint64_t wall_ns)
{
    put_all(machine, 0x0900, 4, 0);
    for (int i = 0; i < DRIVES; i++) {
        put(machine, i, 0x0920, 8, wall_ns - get(machine, i, 0x0918, 8));
    }
}

static void start_sync0(struct svl_machine *machine, int drive, uint64_t start_ns, int64_t cycle_ns)
{
    put(machine, drive, 0x0990, 8, start_ns);
    put(machine, drive, 0x09A0, 4, (uint64_t)cycle_ns);
    put(machine, drive, 0x0981, 1, 3);
}

static int64_t time_of_exchange(struct svl_machine *machine)
{
    const int64_t before_ns = machine->time_ns;
    exchange(machine);
    return machine->time_ns - before_ns;
}

static int64_t time_of_sdo(struct svl_machine *machine)
{
    const int64_t before_ns = machine->time_ns;
    request_sdo(machine, 1);
    assert_true(take_mail(machine, 1));
    return machine->time_ns - before_ns;
}

static void registers_state_changes_and_mailbox_polls_move_nothing(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_safeop(machine);
    assert_false(take_mail(machine, 0));
    put(machine, 0, 0x0502, 6, 0x0100);
    assert_int_equal(get(machine, 0, 0x0502, 2) & 0x8000, 0);
    assert_int_equal(machine->time_ns, 0);
}

static void a_cycle_runs_when_the_last_outputs_are_in(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_safeop(machine);
    for (int64_t cycle = 0; cycle < 3; cycle++) {
        ask(machine, LRD, INPUTS_AT, ALL_INPUT_BYTES, 0);
        ask(machine, LWR, 0, 20, 0);
        assert_int_equal(machine->time_ns, cycle * 2 * MS);
        ask(machine, LWR, 20, ALL_OUTPUT_BYTES - 20, 0);
        assert_int_equal(machine->time_ns, (cycle + 1) * 2 * MS);
    }
}

static void outputs_written_twice_run_a_cycle_before_they_land(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_safeop(machine);
    put(machine, 1, 0x1200, OUTPUT_BYTES, 0);
    assert_int_equal(machine->time_ns, 0);
    put(machine, 1, 0x1200, OUTPUT_BYTES, 0);
    assert_int_equal(machine->time_ns, 2 * MS);
    assert_within(machine->nodes[1].station->esc.watchdogs.outputs_ns, 2 * MS, US);
}

static void each_request_is_a_cycle_while_no_process_data_flows(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_safeop(machine);
    assert_int_equal(time_of_sdo(machine), 2 * MS);
    assert_false(svl_line_is_cyclic(machine));
}

static void requests_between_the_cycles_of_op_move_nothing(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_op(machine);
    for (int i = 0; i < 500; i++) {
        assert_int_equal(time_of_sdo(machine), 0);
    }
    assert_int_equal(time_of_exchange(machine), 2 * MS);

    /* Once only, the axes get 2 ms to notice the end of OP ahead of a request's own cycle. */
    request_state(machine, SVL_AL_PREOP);
    assert_int_equal(time_of_sdo(machine), 2 * MS + 2 * MS);
    assert_int_equal(time_of_sdo(machine), 2 * MS);
}

static void a_master_that_goes_on_by_sdo_alone_gets_somewhere(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_safeop(machine);
    exchange(machine);
    assert_int_equal(time_of_sdo(machine), 0);
    for (int i = 0; i < 20; i++) {
        time_of_sdo(machine);
    }
    assert_int_equal(time_of_sdo(machine), 2 * MS);
}

static void drives_that_are_cut_off_see_the_time_go_by(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    go_to_op(machine);
    svl_line_set_link_down(machine, 0, true);
    for (int i = 0; i < 51; i++) {
        assert_int_equal(time_of_exchange(machine), 2 * MS);
    }
    svl_line_set_link_down(machine, 0, false);
    assert_int_equal(get(machine, 2, 0x0442, 1), 1);
}

static void the_first_exchange_reaches_every_start_and_the_shortest_period_rules(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    set_clocks(machine, 0);
    start_sync0(machine, 0, 100 * MS, MS);
    start_sync0(machine, 1, 500 * MS + 250 * US, 500 * US);
    start_sync0(machine, 2, 300 * MS, MS);
    go_to_safeop(machine);
    assert_int_equal(time_of_exchange(machine), 500 * US);
    assert_int_equal(get(machine, 0, 0x0990, 8), 501 * MS);
    assert_int_equal(get(machine, 1, 0x0990, 8), 500 * MS + 750 * US);
    assert_int_equal(get(machine, 2, 0x0990, 8), 501 * MS);
    assert_int_equal(get(machine, 0, 0x0442, 1), 0);
}

static void a_start_that_has_passed_or_is_far_off_is_not_run_to(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    set_clocks(machine, 10 * MS);
    go_to_safeop(machine);
    start_sync0(machine, 0, 5 * MS, MS);
    start_sync0(machine, 1, 60000 * MS, MS);
    exchange(machine);
    assert_int_equal(get(machine, 0, 0x0910, 8), 11 * MS);
    assert_int_equal(ask(machine, BRD, at(0, 0x0984), 1, 0).value, 1);
}

static void the_time_that_the_master_writes_changes_nothing(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(LOCKSTEP);
    set_clocks(machine, 0);
    go_to_safeop(machine);
    for (int64_t cycle = 1; cycle <= 5; cycle++) {
        put(machine, 0, 0x0910, 8, (uint64_t)(cycle * 7 * MS));
        exchange(machine);
        assert_int_equal(ask(machine, ARMW, at(0, 0x0910), 8, 0).value, cycle * 2 * MS);
        assert_int_equal(get(machine, 2, 0x0910, 8), cycle * 2 * MS);
        assert_int_equal(get(machine, 2, 0x092C, 4), 0);
    }
}

enum {
    RECORDED_CYCLES = 50
};

/* The inputs of each cycle, and the instant of the last drive's latest tick. */
struct record {
    uint8_t inputs[RECORDED_CYCLES][ALL_INPUT_BYTES];
    int64_t tick_ns[RECORDED_CYCLES];
};

static void record_run(struct record *record, uint64_t wall_ns, int64_t stagger_ns)
{
    struct svl_machine *machine = cabinet(LOCKSTEP);
    set_clocks(machine, wall_ns);
    for (int i = 0; i < DRIVES; i++) {
        start_sync0(machine, i, (wall_ns / MS + 101) * MS + (uint64_t)(i * stagger_ns), MS);
    }
    go_to_op(machine);
    for (size_t cycle = 0; cycle < RECORDED_CYCLES; cycle++) {
        struct wire wire = {0};
        const uint8_t *header = wire_add(&wire, LRW, 0, ALL_OUTPUT_BYTES + ALL_INPUT_BYTES, 0);
        const uint32_t ticks = machine->nodes[2].drive.ticks;
        send_at(machine, &wire, 0);
        assert_int_equal(machine->nodes[2].drive.ticks - ticks, 32);
        memcpy(record->inputs[cycle], header + 10 + INPUTS_AT, ALL_INPUT_BYTES);
        record->tick_ns[cycle] = machine->nodes[2].time_ns;
    }
    assert_int_equal(ask(machine, BRD, at(0, 0x0130), 2, 0).value, SVL_AL_OP);
}

static void the_wall_clock_changes_no_bit(void **state)
{
    (void)state;
    static struct record first;
    static struct record second;
    record_run(&first, 850000000000012345, 0);
    record_run(&second, 850000777000987654, MS + 333 * US);
    assert_memory_equal(&first, &second, sizeof first);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(registers_state_changes_and_mailbox_polls_move_nothing),
        cmocka_unit_test(a_cycle_runs_when_the_last_outputs_are_in),
        cmocka_unit_test(outputs_written_twice_run_a_cycle_before_they_land),
        cmocka_unit_test(each_request_is_a_cycle_while_no_process_data_flows),
        cmocka_unit_test(requests_between_the_cycles_of_op_move_nothing),
        cmocka_unit_test(a_master_that_goes_on_by_sdo_alone_gets_somewhere),
        cmocka_unit_test(drives_that_are_cut_off_see_the_time_go_by),
        cmocka_unit_test(the_first_exchange_reaches_every_start_and_the_shortest_period_rules),
        cmocka_unit_test(a_start_that_has_passed_or_is_far_off_is_not_run_to),
        cmocka_unit_test(the_time_that_the_master_writes_changes_nothing),
        cmocka_unit_test(the_wall_clock_changes_no_bit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
