/* Whole drives, started from flash that a power cut or damage has left behind. */
#include "firmware/base/maths.h"
#include "models/catalogue.h"
#include "tests/sim/watch.h"

extern const struct svl_model svl_model_aimotor;

enum {
    OLD_MARK = 111,
    NEW_MARK = 222,
};

/* H06_05, H11_15 and H12_21 lie at both ends of a bank. */
static const uint16_t REGISTERS[] = {0x0605, 0x110F, 0x1215};

/* Flash that has its owner's every byte looked at, as the next power-on would find it. */
struct probe {
    struct svl_storage flash;
    struct svl_node *saver;
    struct svl_node *heir;
    long cuts[2]; /* that left the old set, and the new */
};

static int64_t mark_at(const struct svl_node *node, size_t place)
{
    return svl_node_read(node, svl_find_register(node->model, REGISTERS[place]));
}

static void cut_here(struct probe *self)
{
    const struct svl_flash *flash = &self->saver->flash;
    memcpy(self->heir->flash.banks[0], flash->banks[0], SVL_STORAGE_BANKS * flash->bank_bytes);
    svl_node_open(self->heir);
    assert_int_equal(self->heir->drive.parameter_store.status, SVL_STORE_GOOD);
    const int64_t mark = mark_at(self->heir, 0);
    assert_true(mark == NEW_MARK || (mark == OLD_MARK && self->cuts[1] == 0));
    for (size_t place = 1; place < SVL_COUNT_OF(REGISTERS); place++) {
        assert_int_equal(mark_at(self->heir, place), mark);
    }
    self->cuts[mark == NEW_MARK]++;
}

static bool read_through(void *context, unsigned bank, size_t offset, uint8_t *bytes, size_t size)
{
    const struct probe *self = context;
    return self->flash.read(self->flash.context, bank, offset, bytes, size);
}

static bool erase_by_bytes(void *context, unsigned bank)
{
    struct probe *self = context;
    struct svl_flash *flash = &self->saver->flash;
    for (size_t i = flash->used_bytes[bank]; i > 0; i--) {
        flash->banks[0][bank * flash->bank_bytes + i - 1] = SVL_STORAGE_ERASED;
        cut_here(self);
    }
    return self->flash.erase(self->flash.context, bank);
}

static bool write_by_bytes(void *context, unsigned bank, size_t offset, const uint8_t *bytes,
                           size_t size)
{
    struct probe *self = context;
    for (size_t i = 0; i < size; i++) {
        assert_true(self->flash.write(self->flash.context, bank, offset + i, bytes + i, 1));
        cut_here(self);
    }
    return true;
}

static bool finish_through(void *context, unsigned bank)
{
    const struct probe *self = context;
    return self->flash.finish(self->flash.context, bank);
}

static void save_mark(struct svl_node *node, int64_t mark)
{
    for (size_t place = 0; place < SVL_COUNT_OF(REGISTERS); place++) {
        assert_int_equal(
            svl_node_write(node, svl_find_register(node->model, REGISTERS[place]), mark),
            SVL_ACCEPTED);
    }
    assert_true(svl_drive_save(&node->drive));
}

static void after_a_cut_at_any_byte_a_drive_starts_with_the_old_set_or_the_new(void **state)
{
    (void)state;
    struct probe probe = {.saver = open_node(&svl_model_aimotor, NULL, 1),
                          .heir = open_node(&svl_model_aimotor, NULL, 1)};
    save_mark(probe.saver, 1);
    save_mark(probe.saver, OLD_MARK);
    probe.flash = probe.saver->flash.storage;
    probe.saver->flash.storage =
        (struct svl_storage){&probe, read_through, erase_by_bytes, write_by_bytes, finish_through};
    save_mark(probe.saver, NEW_MARK);
    assert_int_equal(probe.cuts[0], 2 * probe.saver->flash.used_bytes[0] - 1);
    assert_int_equal(probe.cuts[1], 1);
    test_free(probe.saver);
    test_free(probe.heir);
}

static void every_model_reports_damaged_flash_and_leaves_it_as_it_is(void **state)
{
    (void)state;
    for (size_t i = 0; svl_models[i] != NULL; i++) {
        struct svl_node *node = open_node(svl_models[i], NULL, 1);
        assert_true(svl_drive_save(&node->drive));
        const size_t bytes = 2 * node->flash.bank_bytes;
        node->flash.banks[0][SVL_STORE_HEADER_BYTES] ^= 1;
        void *damaged = memcpy(test_malloc(bytes), node->flash.banks[0], bytes);
        svl_node_power_cycle(node);
        svl_node_run(node, 10 * SVL_TICKS_PER_MS);
        assert_non_null(svl_drive_alarm(&node->drive));
        assert_int_equal(svl_drive_alarm(&node->drive)->cause, SVL_CAUSE_STORE_DAMAGED);
        assert_memory_equal(node->flash.banks[0], damaged, bytes);
        test_free(damaged);
        test_free(node);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(after_a_cut_at_any_byte_a_drive_starts_with_the_old_set_or_the_new),
        cmocka_unit_test(every_model_reports_damaged_flash_and_leaves_it_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
