/* The transmission types of CiA 301. */
#include "tests/support/can_stand.h"

/* TPDO1 then carries the controlword, which the test can change at will. */
static void start_tpdo(struct stand *stand, uint32_t type, uint32_t sub, uint32_t value)
{
    set(stand, 0x180001, 0x80000181);
    set(stand, 0x1A0000, 0);
    set(stand, 0x1A0001, 0x60400010);
    set(stand, 0x1A0000, 1);
    set(stand, 0x180002, type);
    set(stand, 0x180000 + sub, value);
    set(stand, 0x180001, 0x181);
    put(stand, 0, "0100");
}

static void command(struct stand *stand, const char *hex)
{
    put(stand, 0x201, hex);
    run_ms(stand, 1);
}

static void type_0_waits_for_a_change_and_a_sync(void **state)
{
    start_tpdo(*state, 0, 5, 0);
    put(*state, 0x80, "");
    put(*state, 0x80, "");
    assert_int_equal(count_frames(*state, 0x181), 1);
    command(*state, "0600");
    expect(*state, 0x181, "none");
    put(*state, 0x80, "");
    expect(*state, 0x181, "0600");
}

static void a_cyclic_type_counts_from_its_start_value(void **state)
{
    static const char *const COUNTERS[] = {"01", "02", "03", "04", "05", "06", "07", "08"};
    set(*state, 0x101900, 8);
    start_tpdo(*state, 3, 6, 2);
    for (unsigned i = 0; i < 8; i++) {
        put(*state, 0x80, COUNTERS[i]);
        assert_int_equal(count_frames(*state, 0x181), i % 3 == 1);
    }
}

static void a_request_brings_the_data_of_the_last_sync_or_of_now(void **state)
{
    start_tpdo(*state, 252, 5, 0);
    put(*state, 0x80, "");
    command(*state, "0600");
    request(*state, 0x181);
    expect(*state, 0x181, "0000");
    set(*state, 0x180002, 253);
    request(*state, 0x181);
    expect(*state, 0x181, "0600");
    set(*state, 0x180001, 0x40000181);
    request(*state, 0x181);
    expect(*state, 0x181, "none");
}

static void the_inhibit_time_holds_a_change_back(void **state)
{
    start_tpdo(*state, 255, 3, 100);
    expect(*state, 0x181, "0000");
    command(*state, "0600");
    command(*state, "0700");
    run_ms(*state, 7);
    expect(*state, 0x181, "none");
    run_ms(*state, 2);
    expect(*state, 0x181, "0700");
}

static void the_event_timer_repeats_what_has_not_changed(void **state)
{
    start_tpdo(*state, 254, 5, 10);
    run_ms(*state, 105);
    assert_int_equal(count_frames(*state, 0x181), 11);
}

static void a_synchronous_rpdo_acts_at_sync_and_skips_its_dummy(void **state)
{
    set(*state, 0x160100, 0);
    set(*state, 0x160101, 0x00060010);
    set(*state, 0x160102, 0x607A0020);
    set(*state, 0x160100, 2);
    set(*state, 0x140102, 1);
    set(*state, 0x140101, 0x301);
    put(*state, 0, "0100");
    put(*state, 0x301, "FFFF78563412");
    assert_int_equal(get(*state, 0x607A00), 0);
    put(*state, 0x80, "");
    assert_int_equal(get(*state, 0x607A00), 0x12345678);
}

static void an_rpdo_needs_operational_its_length_and_its_deadline(void **state)
{
    set(*state, 0x140005, 20);
    command(*state, "0600");
    put(*state, 0, "0100");
    command(*state, "06");
    run_ms(*state, 3);
    assert_int_equal(get(*state, 0x604000), 0);
    assert_int_equal(get(*state, 0x100301) & 0xFFFF, 0x8210);
    command(*state, "0600");
    run_ms(*state, 25);
    assert_int_equal(get(*state, 0x100301) & 0xFFFF, 0x8250);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        can_test(type_0_waits_for_a_change_and_a_sync),
        can_test(a_cyclic_type_counts_from_its_start_value),
        can_test(a_request_brings_the_data_of_the_last_sync_or_of_now),
        can_test(the_inhibit_time_holds_a_change_back),
        can_test(the_event_timer_repeats_what_has_not_changed),
        can_test(a_synchronous_rpdo_acts_at_sync_and_skips_its_dummy),
        can_test(an_rpdo_needs_operational_its_length_and_its_deadline),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
