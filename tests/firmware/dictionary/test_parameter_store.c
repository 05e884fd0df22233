#include "firmware/dictionary/parameter_store.h"

#include "firmware/dictionary/binding.h"
#include "tests/support/twin.h"

enum {
    STORE_DAMAGED = 6, /* in the test model's table */
    STORE_FAILED = 7,
};

static void each_axis_keeps_its_own_saved_values_over_a_power_cut(void **state)
{
    struct svl_node *node = *state;
    const struct {
        const char *key;
        int64_t raw[2];
    } values[] = {
        {"torque", {-100, 100}},
        {"speed", {60000, -60000}},
        {"window", {UINT32_MAX, 0}},
        {"gain", {svl_float_to_bits(0.5f), svl_float_to_bits(33.3f)}},
    };
    for (unsigned i = 0; i < 2 * SVL_COUNT_OF(values); i++) {
        set(node, i % 2, values[i / 2].key, values[i / 2].raw[i % 2]);
    }
    set(node, 0, "password", TWIN_PASSWORD);
    set(node, 0, "save", 1);
    assert_int_equal(get(node, 0, "save"), 0);
    set(node, 0, "torque", 1);
    svl_node_power_cycle(node);
    for (unsigned i = 0; i < 2 * SVL_COUNT_OF(values); i++) {
        assert_int_equal(get(node, i % 2, values[i / 2].key), values[i / 2].raw[i % 2]);
    }
    assert_int_equal(get(node, 0, "password"), 0);
}

static void a_fitted_value_follows_a_new_motor_unless_it_was_changed(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "password", TWIN_PASSWORD);
    set(node, 1, "current", 100);
    set(node, 0, "save", 1);
    node->nameplate.motor[0].rated_current_a = 3.5f;
    node->nameplate.motor[1].rated_current_a = 3.5f;
    svl_node_power_cycle(node);
    assert_int_equal(get(node, 0, "current"), 350);
    assert_int_equal(get(node, 1, "current"), 100);
}

static void what_another_release_stored_is_taken_as_far_as_the_table_allows(void **state)
{
    struct svl_node *node = *state;
    const struct svl_record records[] = {
        {0x01001104, 55},           /* by register */
        {0x02280400, (uint32_t)-9}, /* by object, from before it had a register */
        {0x01000777, 1},            /* a row that is gone */
        {0x07000104, 1},            /* a kind of key that is yet to come */
        {0x01000101, TWIN_ENABLE},  /* a row that is no longer stored */
        {0x01000100, 2},            /* no longer a choice */
        {0x01000104, 0x10005},      /* too wide */
    };
    struct svl_store_writer writer = svl_store_begin(&node->drive.parameter_store);
    for (size_t i = 0; i < SVL_COUNT_OF(records); i++) {
        svl_store_add(&writer, records[i]);
    }
    assert_true(svl_store_end(&writer));
    svl_node_power_cycle(node);
    assert_int_equal(get(node, 1, "ramp"), 55);
    assert_int_equal(get(node, 1, "torque"), -9);
    assert_int_equal(get(node, 0, "control"), 0);
    assert_int_equal(get(node, 0, "mode"), 3);
    assert_int_equal(get(node, 0, "ramp"), 20);
    assert_int_equal(take_events(node, SVL_EVENT_STORED_VALUE_BAD), 2);
}

static void a_damaged_store_is_a_fault_until_a_save_mends_it(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "ramp", 55);
    set(node, 0, "save", 1);
    node->flash.banks[0][SVL_STORE_HEADER_BYTES] ^= 1;
    svl_node_power_cycle(node);
    assert_int_equal(get(node, 0, "alarm"), STORE_DAMAGED);
    assert_int_equal(get(node, 0, "ramp"), 20);
    set(node, 0, "save", 1);
    set(node, 0, "service", 1);
    run_ms(node, 2);
    assert_int_equal(get(node, 0, "alarm"), 0);
}

static void a_fall_back_to_the_older_bank_is_logged_and_is_no_fault(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "ramp", 55);
    set(node, 0, "save", 1);
    set(node, 0, "ramp", 66);
    set(node, 0, "save", 1);
    svl_node_power_cycle(node);
    assert_int_equal(take_events(node, SVL_EVENT_STORE_FELL_BACK), 0);

    const size_t bank_bytes = svl_drive_bank_bytes(node->model);
    node->flash.banks[0][bank_bytes + SVL_STORE_HEADER_BYTES] ^= 1;
    svl_node_power_cycle(node);
    assert_int_equal(take_events(node, SVL_EVENT_STORE_FELL_BACK), 1);
    assert_int_equal(get(node, 0, "ramp"), 55);
    assert_int_equal(get(node, 0, "alarm"), 0);
}

static bool refuse_to_keep(void *context, unsigned bank, const uint8_t *bytes, size_t size)
{
    (void)context, (void)bank, (void)bytes, (void)size;
    return false;
}

static void a_failed_save_is_a_fault_and_leaves_the_old_set(void **state)
{
    struct svl_node *node = *state;
    set(node, 0, "ramp", 55);
    set(node, 0, "save", 1);
    for (int way = 0; way < 2; way++) {
        node->flash.failing = way == 0;
        node->flash.keep = way == 1 ? refuse_to_keep : NULL;
        set(node, 0, "ramp", 66);
        set(node, 0, "save", 1);
        run_ms(node, 2);
        assert_int_equal(get(node, 0, "alarm"), STORE_FAILED);
        assert_int_equal(get(node, 1, "alarm"), STORE_FAILED);
        svl_node_power_cycle(node);
        assert_int_equal(get(node, 0, "ramp"), 55);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        twin_test(each_axis_keeps_its_own_saved_values_over_a_power_cut),
        twin_test(a_fitted_value_follows_a_new_motor_unless_it_was_changed),
        twin_test(what_another_release_stored_is_taken_as_far_as_the_table_allows),
        twin_test(a_damaged_store_is_a_fault_until_a_save_mends_it),
        twin_test(a_fall_back_to_the_older_bank_is_logged_and_is_no_fault),
        twin_test(a_failed_save_is_a_fault_and_leaves_the_old_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
