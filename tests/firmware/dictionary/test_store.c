#include "firmware/dictionary/store.h"

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "tests/support/twin.h"

enum {
    RECORDS = 3,
    BANK_BYTES = SVL_STORE_HEADER_BYTES + RECORDS * SVL_STORE_RECORD_BYTES,
    NO_SET = 0,
};

/* Flash that loses its power after so many bytes have been erased or written. */
struct chip {
    struct svl_flash flash; /* first, so that the flash's context is the chip's too */
    struct svl_storage storage;
    uint8_t banks[SVL_STORAGE_BANKS][BANK_BYTES];
    int bytes_left;
    bool erases_backwards;
};

static bool erase_until_cut(void *context, unsigned bank)
{
    struct chip *chip = context;
    for (size_t i = 0; i < BANK_BYTES && chip->bytes_left-- > 0; i++) {
        chip->banks[bank][chip->erases_backwards ? BANK_BYTES - 1 - i : i] = SVL_STORAGE_ERASED;
    }
    return chip->bytes_left >= 0;
}

static bool write_until_cut(void *context, unsigned bank, size_t offset, const uint8_t *bytes,
                            size_t size)
{
    struct chip *chip = context;
    for (size_t i = 0; i < size && chip->bytes_left-- > 0; i++) {
        assert_true(chip->flash.storage.write(context, bank, offset + i, bytes + i, 1));
    }
    return chip->bytes_left >= 0;
}

static void chip_init(struct chip *chip)
{
    *chip = (struct chip){.bytes_left = INT32_MAX};
    svl_flash_init(&chip->flash, (uint8_t *)chip->banks, BANK_BYTES);
    chip->storage = chip->flash.storage;
    chip->storage.erase = erase_until_cut;
    chip->storage.write = write_until_cut;
}

static struct svl_store opened(const struct chip *chip)
{
    struct svl_store store;
    svl_store_open(&store, &chip->storage, 0);
    return store;
}

static bool save(struct chip *chip, uint32_t mark)
{
    struct svl_store store = opened(chip);
    struct svl_store_writer writer = svl_store_begin(&store);
    for (uint32_t key = 0; key < RECORDS; key++) {
        svl_store_add(&writer, (struct svl_record){key, mark});
    }
    return svl_store_end(&writer);
}

/* The mark of the set that a power-on finds, which must be whole. */
static uint32_t found(const struct chip *chip)
{
    const struct svl_store store = opened(chip);
    struct svl_record first = {0, NO_SET};
    assert_int_equal(svl_store_record(&store, 0, &first), store.status == SVL_STORE_GOOD);
    struct svl_record record;
    for (uint32_t key = 0; key <= RECORDS && first.value != NO_SET; key++) {
        assert_int_equal(svl_store_record(&store, key, &record), key < RECORDS);
        assert_true(key == RECORDS || (record.key == key && record.value == first.value));
    }
    return first.value;
}

/* A bank as the format describes it. */
static void lay_out(uint8_t *bank, uint16_t version, uint32_t sequence, uint32_t mark)
{
    svl_put_le32(bank, 'S' | 'V' << 8 | 'L' << 16 | 'S' << 24);
    svl_put_le16(bank + 4, version);
    svl_put_le16(bank + 6, RECORDS);
    svl_put_le32(bank + 8, sequence);
    for (size_t key = 0; key < RECORDS; key++) {
        svl_put_le32(bank + 16 + 8 * key, (uint32_t)key);
        svl_put_le32(bank + 20 + 8 * key, mark);
    }
    svl_put_le32(bank + 12, svl_crc32(svl_crc32(0, bank + 16, BANK_BYTES - 16), bank, 12));
}

static void check_cut(uint32_t earlier_saves, int bytes, bool erases_backwards)
{
    struct chip chip;
    chip_init(&chip);
    chip.erases_backwards = erases_backwards;
    for (uint32_t mark = 1; mark <= earlier_saves; mark++) {
        assert_true(save(&chip, mark));
    }
    chip.bytes_left = bytes;
    const bool saved = save(&chip, 77);
    assert_int_equal(saved, bytes == 2 * BANK_BYTES);
    assert_int_equal(found(&chip), saved ? 77 : earlier_saves);
    assert_true(opened(&chip).status <= SVL_STORE_GOOD);

    chip.bytes_left = INT32_MAX;
    assert_true(save(&chip, 88));
    assert_int_equal(found(&chip), 88);
}

static void a_cut_at_any_byte_of_a_save_leaves_the_old_set_or_the_new(void **state)
{
    (void)state;
    for (uint32_t earlier_saves = 0; earlier_saves <= 3; earlier_saves++) {
        for (int bytes = 0; bytes <= 2 * BANK_BYTES; bytes++) {
            check_cut(earlier_saves, bytes, false);
            check_cut(earlier_saves, bytes, true);
        }
    }
}

static void a_save_has_the_documented_layout(void **state)
{
    (void)state;
    struct chip chip;
    chip_init(&chip);
    assert_true(save(&chip, 0x01020304));
    uint8_t expected[BANK_BYTES];
    lay_out(expected, 1, 1, 0x01020304);
    assert_memory_equal(chip.banks[0], expected, BANK_BYTES);
}

static void a_bank_with_any_bit_wrong_is_never_read(void **state)
{
    (void)state;
    for (int bit = 0; bit < 8 * BANK_BYTES; bit++) {
        struct chip chip;
        chip_init(&chip);
        lay_out(chip.banks[0], 1, 6, 6);
        chip.banks[0][bit / 8] ^= SVL_BIT(bit % 8);
        assert_int_equal(opened(&chip).status, SVL_STORE_DAMAGED);
        assert_int_equal(found(&chip), NO_SET);
    }
}

static void a_damaged_bank_gives_way_to_the_other_and_is_the_next_to_be_written(void **state)
{
    (void)state;
    for (int bit = 0; bit < 8 * BANK_BYTES; bit++) {
        struct chip chip;
        chip_init(&chip);
        lay_out(chip.banks[0], 1, 5, 5);
        lay_out(chip.banks[1], 1, 6, 6);
        chip.banks[1][bit / 8] ^= SVL_BIT(bit % 8);
        assert_int_equal(found(&chip), 5);
        assert_true(save(&chip, 7));
        assert_int_equal(opened(&chip).bank, 1);
    }
}

static void a_newer_format_is_neither_read_nor_overwritten(void **state)
{
    (void)state;
    struct chip chip;
    chip_init(&chip);
    lay_out(chip.banks[0], 1, 5, 5);
    lay_out(chip.banks[1], SVL_STORE_VERSION + 1, 6, 6);
    const struct chip before = chip;
    assert_int_equal(opened(&chip).status, SVL_STORE_NEWER);
    assert_int_equal(found(&chip), NO_SET);
    assert_false(save(&chip, 7));
    assert_memory_equal(chip.banks, before.banks, sizeof chip.banks);
}

static void the_newest_set_wins_where_the_sequence_number_wraps(void **state)
{
    (void)state;
    struct chip chip;
    chip_init(&chip);
    lay_out(chip.banks[0], 1, UINT32_MAX - 1, 1);
    for (uint32_t mark = 2; mark <= 5; mark++) {
        assert_true(save(&chip, mark));
        assert_int_equal(found(&chip), mark);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cut_at_any_byte_of_a_save_leaves_the_old_set_or_the_new),
        cmocka_unit_test(a_save_has_the_documented_layout),
        cmocka_unit_test(a_bank_with_any_bit_wrong_is_never_read),
        cmocka_unit_test(a_damaged_bank_gives_way_to_the_other_and_is_the_next_to_be_written),
        cmocka_unit_test(a_newer_format_is_neither_read_nor_overwritten),
        cmocka_unit_test(the_newest_set_wins_where_the_sequence_number_wraps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
