/* NMT, error control, EMCY and storage, by CiA 301. */
#include "tests/support/can_stand.h"

static void the_heartbeat_tells_the_state(void **state)
{
    set(*state, 0x101700, 10);
    run_ms(*state, 101);
    assert_int_equal(count_frames(*state, 0x701), 10);
    put(*state, 0, "0102");
    run_ms(*state, 10);
    expect(*state, 0x701, "7F");
    put(*state, 0, "0201");
    run_ms(*state, 10);
    expect(*state, 0x701, "04");
    converse(*state, "4000100000000000", "none");
}

static void guarding_toggles_and_gives_way_to_the_heartbeat(void **state)
{
    request(*state, 0x701);
    expect(*state, 0x701, "7F");
    request(*state, 0x701);
    expect(*state, 0x701, "FF");
    set(*state, 0x101700, 1000);
    request(*state, 0x701);
    expect(*state, 0x701, "none");
}

static void each_reset_restores_its_own_objects(void **state)
{
    set(*state, 0x100C00, 11);
    set(*state, 0x606800, 22);
    set(*state, 0x101001, 0x65766173);
    set(*state, 0x100C00, 33);
    set(*state, 0x606800, 44);
    put(*state, 0, "8200");
    expect(*state, 0x701, "00");
    assert_int_equal(get(*state, 0x100C00), 11);
    assert_int_equal(get(*state, 0x606800), 44);
    put(*state, 0, "8100");
    expect(*state, 0x701, "00");
    assert_int_equal(get(*state, 0x606800), 22);

    set(*state, 0x101101, 0x64616F6C);
    assert_int_equal(get(*state, 0x100C00), 11);
    put(*state, 0, "8100");
    assert_int_equal(get(*state, 0x100C00), 0);
    assert_int_equal(get(*state, 0x606800), 0);
}

static void only_default_cob_ids_follow_the_node_id(void **state)
{
    set(*state, 0x140101, 0x80000345);
    set(*state, 0x201101, 9);
    set(*state, 0x101001, 0x65766173);
    put(*state, 0, "8100");
    expect(*state, 0x709, "00");
    put(*state, 0x609, "4000140100000000");
    expect(*state, 0x589, "4300140109020000");
    put(*state, 0x609, "4001140100000000");
    expect(*state, 0x589, "4301140145030080");
}

static void emergencies_keep_their_inhibit_time_and_a_history(void **state)
{
    set(*state, 0x101500, 100);
    put(*state, 0x80, "01");
    expect(*state, 0x81, "4082110000000000");
    put(*state, 0x80, "");
    run_ms(*state, 9);
    expect(*state, 0x81, "none");
    run_ms(*state, 2);
    expect(*state, 0x81, "0000000000000000");
    assert_int_equal(get(*state, 0x100301), 0x8240);
    assert_int_equal(get(*state, 0x100302), 0x08000024);
    set(*state, 0x100300, 0);
    assert_int_equal(get(*state, 0x100301), 0x08000024);
}

static void communication_objects_refuse_what_the_standard_forbids(void **state)
{
    assert_int_equal(try_set(*state, 0x100300, 1), 0x06090030);
    assert_int_equal(try_set(*state, 0x101400, 0x40000081), 0x06090030);
    assert_int_equal(try_set(*state, 0x140001, 0x222), 0x06090030);
    assert_int_equal(try_set(*state, 0x140101, 0x601), 0x06090030);
    assert_int_equal(try_set(*state, 0x140101, 0x20000301), 0x06090030);
    assert_int_equal(try_set(*state, 0x140002, 253), 0x06090030);
    assert_int_equal(try_set(*state, 0x180002, 241), 0x06090030);
    assert_int_equal(try_set(*state, 0x180003, 10), 0x06090030);
    assert_int_equal(try_set(*state, 0x160000, 0), 0x06010000);
    assert_int_equal(try_set(*state, 0x160101, 0x60400010), 0x06010000);
    set(*state, 0x101601, 0x050064);
    assert_int_equal(try_set(*state, 0x101602, 0x0500C8), 0x06040043);
    set(*state, 0x100600, 1000);
    assert_int_equal(try_set(*state, 0x101900, 4), 0x08000022);
    set(*state, 0x160100, 0);
    set(*state, 0x160102, 0x607A0020);
    set(*state, 0x160103, 0x60FF0020);
    assert_int_equal(try_set(*state, 0x160100, 3), 0x06040042);
}

static void the_sync_producer_counts_to_its_overflow(void **state)
{
    set(*state, 0x101900, 2);
    set(*state, 0x100600, 5000);
    set(*state, 0x100500, 0x40000080);
    run_ms(*state, 16);
    expect(*state, 0x80, "01");
    expect(*state, 0x80, "02");
    expect(*state, 0x80, "01");
    expect(*state, 0x80, "none");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        can_test(the_heartbeat_tells_the_state),
        can_test(guarding_toggles_and_gives_way_to_the_heartbeat),
        can_test(each_reset_restores_its_own_objects),
        can_test(only_default_cob_ids_follow_the_node_id),
        can_test(emergencies_keep_their_inhibit_time_and_a_history),
        can_test(communication_objects_refuse_what_the_standard_forbids),
        can_test(the_sync_producer_counts_to_its_overflow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
