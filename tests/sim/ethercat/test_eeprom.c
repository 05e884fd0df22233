/* The EEPROM's interface, by the ET1100's data sheet. */
#include "tests/sim/ethercat/bench.h"

enum {
    READ = 0x0100,
    WRITE = 0x0201,
    RELOAD = 0x0400,
    BUSY = 0x8000,
    ERRORS = 0x7800,
};

/* Returns the error bits. */
static uint64_t command(struct svl_esc *esc, uint16_t control, uint32_t word)
{
    assert_int_equal(put(esc, 0x0502, 6, control | (uint64_t)word << 16), 1);
    let_pass(esc, 10 * MS);
    return get(esc, 0x0502, 2) & (ERRORS | BUSY);
}

static void write_word(struct svl_esc *esc, uint32_t word, uint16_t value)
{
    put(esc, 0x0508, 2, value);
    assert_int_equal(command(esc, WRITE, word) & 0x6000, 0);
}

static void a_read_is_busy_for_a_while_and_takes_no_other_command(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    svl_put_le64(&esc.eeprom.bytes[16], 0x1122334455667788);
    put(&esc, 0x0502, 6, READ | 8 << 16);
    assert_int_equal(get(&esc, 0x0502, 2), BUSY | READ | 0xC0);
    assert_int_equal(get(&esc, 0x0508, 8), 0);
    assert_int_equal(put(&esc, 0x0502, 6, READ), 0);
    let_pass(&esc, MS);
    assert_int_equal(get(&esc, 0x0502, 2), 0xC0);
    assert_int_equal(get(&esc, 0x0508, 8), 0x1122334455667788);
}

static void a_smaller_chip_reads_four_bytes_and_says_so(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, (struct svl_esc_design){.long_eeprom_reads = false});
    command(&esc, READ, 8);
    assert_int_equal(get(&esc, 0x0502, 1) & 0x40, 0);
    assert_int_equal(get(&esc, 0x0508, 8), 0xFFFFFFFF);
}

static void mistakes_set_their_error_bits_until_the_next_command(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    assert_int_equal(command(&esc, 0x0200, 8), 0x4000);
    assert_int_equal(command(&esc, 0x0300, 8), 0x2000);
    assert_int_equal(command(&esc, READ, 0x10000), 0x2000);
    assert_int_equal(command(&esc, 0, 0), 0);
    assert_int_equal(esc.eeprom.bytes[16], 0xFF);
}

/* The CRC is linear, and an alias of 1 adds x^48 mod (x^8 + x^2 + x + 1), which is 29h. */
static void a_new_alias_comes_into_force_at_power_on(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    write_word(&esc, 4, 1);
    write_word(&esc, 7, 0x30 ^ 0x29);
    assert_int_equal(command(&esc, RELOAD, 0), 0);
    assert_int_equal(get(&esc, 0x0012, 2), 0);
    svl_esc_reset(&esc);
    assert_int_equal(get(&esc, 0x0012, 2), 1);
}

static void a_wrong_checksum_locks_the_application_out_until_it_is_mended(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    write_word(&esc, 7, 0x31);
    svl_esc_reset(&esc);
    assert_int_equal(get(&esc, 0x0502, 2) & ERRORS, 0x1800);
    assert_int_equal(get(&esc, 0x0110, 1) & 1, 0);
    assert_int_equal(pdi_get(&esc, 0x0000, 1), 0);
    assert_int_equal(put(&esc, 0x1000, 1, 0), 0);

    write_word(&esc, 7, 0x30);
    assert_int_equal(command(&esc, RELOAD, 0), 0);
    assert_int_equal(pdi_get(&esc, 0x0000, 1), 0x11);
}

static void the_master_can_lend_the_eeprom_and_take_it_back(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0500, 1, 1);
    pdi_put(&esc, 0x0501, 1, 1);
    put(&esc, 0x0500, 1, 0);
    assert_int_equal(put(&esc, 0x0502, 6, READ), 0);
    put(&esc, 0x0500, 1, 2);
    assert_int_equal(put(&esc, 0x0502, 6, READ), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_read_is_busy_for_a_while_and_takes_no_other_command),
        cmocka_unit_test(a_smaller_chip_reads_four_bytes_and_says_so),
        cmocka_unit_test(mistakes_set_their_error_bits_until_the_next_command),
        cmocka_unit_test(a_new_alias_comes_into_force_at_power_on),
        cmocka_unit_test(a_wrong_checksum_locks_the_application_out_until_it_is_mended),
        cmocka_unit_test(the_master_can_lend_the_eeprom_and_take_it_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
