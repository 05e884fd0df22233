#include "firmware/dictionary/lookup.h"

#include "models/catalogue.h"
#include "tests/support/twin.h"

static void check_entry(struct svl_entry found, struct svl_entry expected)
{
    assert_ptr_equal(found.row, expected.row);
    assert_true(found.row == NULL || found.axis == expected.axis);
}

static void each_axis_has_its_rows_a_stride_further_on(void **state)
{
    (void)state;
    const struct svl_model *model = &svl_model_twin;
    check_entry(svl_find_object(model, 0x2010, 2), entry_of("inertia", 0));
    check_entry(svl_find_object(model, 0x2810, 2), entry_of("inertia", 1));
    check_entry(svl_find_register(model, 0x0112), entry_of("inertia", 0));
    check_entry(svl_find_register(model, 0x1112), entry_of("inertia", 1));
    check_entry(svl_next_register(model, entry_of("service", 1)), entry_of("gain", 1));
}

static void other_addresses_find_nothing(void **state)
{
    (void)state;
    const struct svl_model *model = &svl_model_twin;
    assert_null(svl_find_object(model, 0x3010, 2).row); /* a third axis */
    assert_null(svl_find_object(model, 0x3800, 1).row); /* a second copy of a shared row */
    assert_null(svl_find_object(model, 0x2010, 4).row);
    assert_null(svl_find_object(model, 0, 0).row);
    assert_null(svl_find_register(model, 0x1001).row);
    assert_null(svl_find_register(model, 0x0103).row); /* the middle of a long value */
    assert_null(svl_find_register(model, 0).row);
    assert_null(svl_find_register(model, 0xFFFF).row);
    assert_null(svl_next_register(model, entry_of("alarm", 0)).row);
}

static void check_every_address(const struct svl_model *model)
{
    for (struct svl_entry entry = {0}; svl_next_entry(model, &entry);) {
        if ((entry.row->flags & SVL_HAS_OBJECT) != 0) {
            check_entry(svl_find_object(model, svl_entry_index(model, entry), entry.row->sub),
                        entry);
        }
        if ((entry.row->flags & SVL_HAS_REGISTER) != 0) {
            check_entry(svl_find_register(model, svl_entry_register(model, entry)), entry);
        }
    }
}

static void every_value_of_every_model_is_found_at_its_addresses(void **state)
{
    (void)state;
    check_every_address(&svl_model_twin);
    for (size_t i = 0; svl_models[i] != NULL; i++) {
        check_every_address(svl_models[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_axis_has_its_rows_a_stride_further_on),
        cmocka_unit_test(other_addresses_find_nothing),
        cmocka_unit_test(every_value_of_every_model_is_found_at_its_addresses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
