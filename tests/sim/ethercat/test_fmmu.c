/* Logical addressing, by ETG.1000.4 and the ET1100's data sheet. */
#include "tests/sim/ethercat/bench.h"

static void map(struct svl_esc *esc, unsigned number, struct mapping mapping)
{
    struct wire wire = {0};
    wire_add_fmmu(&wire, 0, number, mapping);
    pass(esc, &wire);
}

static void a_read_counts_one_and_a_write_one_or_in_lrw_two(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    map(&esc, 0, (struct mapping){0x10000, 2, 0, 7, 0x1000, 0, 2});
    map(&esc, 1, (struct mapping){0x10002, 2, 0, 7, 0x1100, 0, 1});
    pdi_put(&esc, 0x1100, 2, 0xBEEF);
    assert_int_equal(ask(&esc, LRD, 0x10000, 4, 0).counter, 1);
    assert_int_equal(ask(&esc, LWR, 0x10000, 4, 0).counter, 1);
    assert_int_equal(ask(&esc, LRW, 0x10000, 2, 0).counter, 2);
    assert_int_equal(ask(&esc, LRW, 0x10002, 2, 0).counter, 1);
    assert_int_equal(ask(&esc, LRW, 0x10004, 2, 0).counter, 0);
    assert_int_equal(ask(&esc, LRW, 0x0FFFE, 2, 0).counter, 0);

    const struct answer whole = ask(&esc, LRW, 0x0FFFF, 6, 0x770000123466);
    assert_int_equal(whole.counter, 3);
    assert_int_equal(whole.value, 0x77BEEF123466);
    assert_int_equal(pdi_get(&esc, 0x1000, 3), 0x1234);
}

static void inputs_may_lie_over_the_outputs(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    map(&esc, 0, (struct mapping){0, 2, 0, 7, 0x1100, 0, 1});
    map(&esc, 1, (struct mapping){0, 2, 0, 7, 0x1000, 0, 2});
    pdi_put(&esc, 0x1100, 2, 0xBEEF);
    assert_int_equal(ask(&esc, LRW, 0, 2, 0x1234).value, 0xBEEF);
    assert_int_equal(pdi_get(&esc, 0x1000, 2), 0x1234);
}

static void fourteen_bits_go_from_bit_three_to_bit_one(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    map(&esc, 0, (struct mapping){0x10011, 3, 3, 0, 0x1001, 1, 3});
    pdi_put(&esc, 0x1001, 2, 0x8001 | 0x2AAA << 1);
    const struct answer answer = ask(&esc, LRW, 0x10011, 3, 0xFE0007 | 0x0123 << 3);
    assert_int_equal(answer.counter, 3);
    assert_int_equal(answer.value, 0xFE0007 | 0x2AAA << 3);
    assert_int_equal(pdi_get(&esc, 0x1001, 2), 0x8001 | 0x0123 << 1);
}

static void one_bit_shows_that_the_mailbox_is_full(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0808, 8, sync_manager(0x1080, 4, 0x22));
    map(&esc, 2, (struct mapping){0x9000000, 1, 5, 5, 0x080D, 3, 1});
    assert_int_equal(ask(&esc, LRD, 0x9000000, 1, 0xFF).value, 0xDF);
    pdi_put(&esc, 0x1080, 4, 0);
    assert_int_equal(ask(&esc, LRD, 0x9000000, 1, 0).value, 0x20);
}

static void an_fmmu_that_is_inactive_or_not_built_maps_nothing(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, (struct svl_esc_design){.fmmu_count = 2});
    map(&esc, 1, (struct mapping){0, 1, 0, 7, 0x1000, 0, 1});
    map(&esc, 2, (struct mapping){0, 1, 0, 7, 0x1000, 0, 1});
    assert_int_equal(ask(&esc, LRD, 0, 1, 0).counter, 1);
    put(&esc, 0x061C, 1, 0);
    assert_int_equal(ask(&esc, LRD, 0, 1, 0).counter, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_read_counts_one_and_a_write_one_or_in_lrw_two),
        cmocka_unit_test(inputs_may_lie_over_the_outputs),
        cmocka_unit_test(fourteen_bits_go_from_bit_three_to_bit_one),
        cmocka_unit_test(one_bit_shows_that_the_mailbox_is_full),
        cmocka_unit_test(an_fmmu_that_is_inactive_or_not_built_maps_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
