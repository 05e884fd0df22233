/* The SDO protocols of CiA 301, frame by frame. 1008h is "servoloom generic", 17 bytes. */
#include "firmware/base/crc.h"
#include "tests/support/can_stand.h"

static void expedited_transfers_carry_their_size(void **state)
{
    converse(*state, "4000100000000000", "4300100092010200");
    converse(*state, "2B171000E8030000", "6017100000000000");
    converse(*state, "4017100000000000", "4B171000E8030000");
    converse(*state, "23171000E8030000", "8017100012000706");
    converse(*state, "E000100000000000", "8000100001000405");
}

static void segments_alternate_their_toggle(void **state)
{
    converse(*state, "4008100000000000", "4108100011000000");
    converse(*state, "6000000000000000", "00736572766F6C6F");
    converse(*state, "7000000000000000", "106F6D2067656E65");
    converse(*state, "6000000000000000", "0972696300000000");
    converse(*state, "4008100000000000", "4108100011000000");
    converse(*state, "7000000000000000", "8008100000000305");

    converse(*state, "2117100002000000", "6017100000000000");
    converse(*state, "0C34000000000000", "2000000000000000");
    converse(*state, "1D12000000000000", "3000000000000000");
    assert_int_equal(get(*state, 0x101700), 0x1234);
}

static void a_silent_client_is_aborted_after_a_second(void **state)
{
    converse(*state, "4008100000000000", "4108100011000000");
    run_ms(*state, 999);
    expect(*state, 0x581, "none");
    run_ms(*state, 3);
    expect(*state, 0x581, "8008100000000405");
}

static void a_block_upload_repeats_what_is_not_confirmed(void **state)
{
    converse(*state, "A008100002000000", "C608100011000000");
    converse(*state, "A300000000000000", "01736572766F6C6F");
    expect(*state, 0x581, "026F6D2067656E65");
    converse(*state, "A2017F0000000000", "016F6D2067656E65");
    expect(*state, 0x581, "8272696300000000");
    converse(*state, "A2027F0000000000", "D100000000000000");
    converse(*state, "A100000000000000", "none");
    converse(*state, "A008100080000000", "8008100002000405");
}

/* By the polynomial 1021h, the bytes 00 01 leave 1021h. */
static void a_block_download_needs_the_right_checksum(void **state)
{
    assert_int_equal(svl_crc16_xmodem((const uint8_t *)"123456789", 9), 0x31C3);
    converse(*state, "C617100002000000", "A41710007F000000");
    converse(*state, "8100010000000000", "A2017F0000000000");
    converse(*state, "D520100000000000", "8017100004000405");
    assert_int_equal(get(*state, 0x101700), 0);

    converse(*state, "C617100002000000", "A41710007F000000");
    converse(*state, "8200010000000000", "A2007F0000000000");
    converse(*state, "8100010000000000", "A2017F0000000000");
    converse(*state, "D521100000000000", "A100000000000000");
    assert_int_equal(get(*state, 0x101700), 0x100);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        can_test(expedited_transfers_carry_their_size),
        can_test(segments_alternate_their_toggle),
        can_test(a_silent_client_is_aborted_after_a_second),
        can_test(a_block_upload_repeats_what_is_not_confirmed),
        can_test(a_block_download_needs_the_right_checksum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
