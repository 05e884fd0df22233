/* The EEPROM image, against the layout of ETG.2010. */
#include "sim/ethercat/sii_image.h"
#include "tests/sim/ethercat/wire.h"

extern const struct svl_model svl_model_strict;

static const uint8_t *image_of_strict(void)
{
    static uint8_t image[SVL_SII_BYTES];
    svl_sii_image(&svl_model_strict, 0x0102, image);
    return image;
}

static const uint8_t *category(const uint8_t *image, uint16_t type, size_t bytes)
{
    const uint8_t *header = image + 0x80;
    while (svl_get_le16(header) != type) {
        assert_int_not_equal(svl_get_le16(header), 0xFFFF);
        header += 4 + 2 * (size_t)svl_get_le16(header + 2);
    }
    assert_true(bytes == 0 || 2 * (size_t)svl_get_le16(header + 2) == bytes);
    return header + 4;
}

static void check_string(const uint8_t *image, uint8_t number, const char *text)
{
    const uint8_t *string = category(image, 10, 0) + 1;
    for (; number > 1; number--) {
        string += 1 + *string;
    }
    assert_int_equal(*string, strlen(text));
    assert_memory_equal(string + 1, text, *string);
}

static void a_configuration_of_zeros_has_the_checksum_30h(void **state)
{
    (void)state;
    assert_int_equal(svl_sii_checksum((uint8_t[14]){0}), 0x30);
}

static void the_fixed_part_has_the_alias_the_identity_and_the_mailboxes(void **state)
{
    (void)state;
    const uint8_t *image = image_of_strict();
    assert_int_equal(svl_get_le16(image + 0x08), 0x0102);
    assert_int_equal(image[0x0E], svl_sii_checksum(image));
    assert_int_equal(svl_get_le64(image + 0x10), 0x9ABCDEF012345678);
    assert_memory_equal(image + 0x30, "\x00\x10\x20\x00\x80\x10\x20\x00\x04\x00", 10);
}

static void the_categories_agree_with_the_tables(void **state)
{
    (void)state;
    const uint8_t *image = image_of_strict();
    assert_int_equal(category(image, 30, 32)[5], 0x2F);
    assert_memory_equal(category(image, 41, 32) + 16, "\x00\x11\x0C\x00\x64\x00\x01\x03", 8);
    assert_int_equal(svl_get_le16(category(image, 60, 24) + 14), 0x0300);

    const uint8_t *second = category(image, 51, 24 + 24 + 48) + 24;
    assert_memory_equal(second, "\x10\x16\x02\x02", 4);
    check_string(image, second[5], "Outputs, axis 2");
    assert_memory_equal(second + 8, "\x40\x68\x00", 3);
    check_string(image, second[11], "Controlword");
    assert_memory_equal(second + 24, "\x01\x17\x05\xFF", 4);
    assert_int_equal(svl_get_le16(second + 30), 0x0010);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_configuration_of_zeros_has_the_checksum_30h),
        cmocka_unit_test(the_fixed_part_has_the_alias_the_identity_and_the_mailboxes),
        cmocka_unit_test(the_categories_agree_with_the_tables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
