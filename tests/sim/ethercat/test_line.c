/* Drives on a line in real time: topology, delays, faults and lateness. */
#include "tests/sim/ethercat/cabinet.h"

static uint16_t count_drives(struct svl_machine *machine)
{
    return ask(machine, BRD, at(0, 0), 1, 0).counter;
}

static void let_pass(struct svl_machine *machine, int64_t duration_ns)
{
    svl_machine_run_until(machine, machine->time_ns + duration_ns);
}

static void a_drive_without_ethercat_is_not_on_the_line(void **state)
{
    (void)state;
    struct svl_machine *machine =
        assemble((const char *[]){"generic", "cs", "generic", "generic", NULL}, REAL_TIME);
    assert_int_equal(count_drives(machine), 3);
    assert_false(svl_line_set_link_down(machine, 1, true));
    assert_int_equal(get(machine, 1, 0x0110, 2), 0x5A33);
    assert_int_equal(get(machine, 2, 0x0110, 2), 0x5613);
}

static void receive_times_give_the_same_delay_for_each_hop(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    put_all(machine, 0x0900, 4, 0);
    int64_t round_trips_ns[2];
    for (int i = 0; i < 2; i++) {
        round_trips_ns[i] = (int32_t)(get(machine, i, 0x0904, 4) - get(machine, i, 0x0900, 4));
    }
    assert_in_range(round_trips_ns[1] / 2, 300, 1000); /* usual with MII ports */
    assert_within(round_trips_ns[0], 2 * round_trips_ns[1], 2);
}

static void clocks_that_follow_the_first_agree_within_100_ns(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    put_all(machine, 0x0900, 4, 0);
    const uint32_t whole_ns = (uint32_t)(get(machine, 0, 0x0904, 4) - get(machine, 0, 0x0900, 4));
    for (int i = 0; i < DRIVES; i++) {
        put(machine, i, 0x0920, 8, -get(machine, i, 0x0918, 8));
        put(machine, i, 0x0928, 4, whole_ns / 4 * (uint64_t)i);
    }
    for (int ms = 0; ms < 200; ms++) {
        let_pass(machine, MS);
        assert_int_equal(ask(machine, ARMW, at(0, 0x0910), 8, 0).counter, DRIVES);
    }
    const int64_t first_ns = (int64_t)svl_dc_system_time(&machine->nodes[0].station->esc, 201 * MS);
    const int64_t last_ns = (int64_t)svl_dc_system_time(&machine->nodes[2].station->esc, 201 * MS);
    assert_within(last_ns, first_ns, 100);
}

static void a_broken_link_ends_the_line_at_the_drive_before(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    svl_line_set_link_down(machine, 2, true);
    assert_int_equal(count_drives(machine), 2);
    assert_int_equal(get(machine, 1, 0x0110, 2), 0x5613);
    svl_line_set_link_down(machine, 0, true);
    assert_int_equal(count_drives(machine), 0);
    svl_line_set_link_down(machine, 0, false);
    svl_line_set_link_down(machine, 2, false);
    assert_int_equal(count_drives(machine), 3);
    assert_int_equal(get(machine, 1, 0x0310, 2), 0x0100);
    assert_int_equal(get(machine, 2, 0x0310, 2), 0x0001);
}

static void a_lost_frame_has_still_passed_the_drives_ahead(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    svl_line_lose_frames(machine, 1, 2);
    assert_int_equal(ask(machine, BWR, at(0, 0x0F80), 1, 9).counter, 0);
    assert_int_equal(count_drives(machine), 0);
    assert_int_equal(get(machine, 0, 0x0F80, 1), 9);
    assert_int_equal(get(machine, 1, 0x0F80, 1), 0);
    assert_int_equal(get(machine, 1, 0x0300, 1), 2);
}

static void a_malformed_frame_is_counted_and_changes_nothing(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    struct wire wire = {0};
    wire_add(&wire, BWR, at(0, 0x0F80), 1, 9)[7] |= 0x80;
    assert_int_equal(send_at(machine, &wire, 0), SVL_FRAME_MALFORMED);
    assert_int_equal(get(machine, 0, 0x0F80, 1), 0);
    assert_int_equal(get(machine, 0, 0x030C, 1), 1);
    assert_int_equal(get(machine, 1, 0x0308, 1), 1);
}

static void a_power_cycle_resets_the_chip_and_keeps_its_eeprom(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    go_to_preop(machine);
    put(machine, 1, 0x0508, 2, 0xABCD);
    put(machine, 1, 0x0502, 6, 0x0201 | 0x20 << 16);
    let_pass(machine, 10 * MS);
    svl_node_power_cycle(&machine->nodes[1]);
    assert_int_equal(get(machine, 1, 0x0130, 2), SVL_AL_INIT);
    assert_int_equal(get(machine, 1, 0x0806, 1), 0);
    put(machine, 1, 0x0502, 6, 0x0100 | 0x20 << 16);
    let_pass(machine, MS);
    assert_int_equal(get(machine, 1, 0x0508, 2), 0xABCD);
    assert_int_equal(count_drives(machine), 3);
}

static void an_sdo_is_answered_in_the_next_millisecond(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    go_to_preop(machine);
    request_sdo(machine, 1);
    assert_false(take_mail(machine, 1));
    let_pass(machine, MS);
    assert_true(take_mail(machine, 1));
}

static void a_gap_within_the_allowance_trips_no_short_watchdog(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    put_all(machine, 0x0420, 2, 30);
    go_to_op(machine);
    let_pass(machine, 18 * MS);
    assert_int_equal(get(machine, 0, 0x0130, 2), SVL_AL_OP);
    let_pass(machine, 4 * MS);
    assert_int_equal(get(machine, 0, 0x0130, 6), 0x001B00000014);
}

static void a_stall_of_the_host_is_not_held_against_the_master(void **state)
{
    (void)state;
    struct svl_machine *machine = cabinet(REAL_TIME);
    go_to_op(machine);
    svl_line_excuse(machine, 300 * MS);
    exchange(machine); /* sent as the stall began */
    let_pass(machine, 390 * MS);
    assert_int_equal(get(machine, 0, 0x0130, 2), SVL_AL_OP);
    exchange(machine);
    let_pass(machine, 102 * MS);
    assert_int_equal(get(machine, 0, 0x0130, 6), 0x001B00000014);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_drive_without_ethercat_is_not_on_the_line),
        cmocka_unit_test(receive_times_give_the_same_delay_for_each_hop),
        cmocka_unit_test(clocks_that_follow_the_first_agree_within_100_ns),
        cmocka_unit_test(a_broken_link_ends_the_line_at_the_drive_before),
        cmocka_unit_test(a_lost_frame_has_still_passed_the_drives_ahead),
        cmocka_unit_test(a_malformed_frame_is_counted_and_changes_nothing),
        cmocka_unit_test(a_power_cycle_resets_the_chip_and_keeps_its_eeprom),
        cmocka_unit_test(an_sdo_is_answered_in_the_next_millisecond),
        cmocka_unit_test(a_gap_within_the_allowance_trips_no_short_watchdog),
        cmocka_unit_test(a_stall_of_the_host_is_not_held_against_the_master),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
