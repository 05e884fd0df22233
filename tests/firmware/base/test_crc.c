/* The check values are those of the CRC catalogue, for the digits 1 to 9. */
#include "firmware/base/crc.h"

#include "tests/support/check.h"

static const uint8_t DIGITS[] = "123456789\x37\x4B";

static void the_modbus_crc_has_its_check_value_and_leaves_no_residue(void **state)
{
    (void)state;
    assert_int_equal(svl_crc16_modbus(DIGITS, 9), 0x4B37);
    assert_int_equal(svl_crc16_modbus(DIGITS, 11), 0);
}

static void crc32_has_its_check_value_however_the_bytes_are_split(void **state)
{
    (void)state;
    for (size_t first = 0; first <= 9; first++) {
        assert_int_equal(svl_crc32(svl_crc32(0, DIGITS, first), DIGITS + first, 9 - first),
                         0xCBF43926);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_modbus_crc_has_its_check_value_and_leaves_no_residue),
        cmocka_unit_test(crc32_has_its_check_value_however_the_bytes_are_split),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
