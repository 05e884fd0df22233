/* The state machine, against the AL status codes of ETG.1000.6. */
#include "tests/firmware/bus/ethercat/master.h"

static void every_request_from_every_state_ends_as_the_standard_says(void **state)
{
    (void)state;
    static const uint16_t CASES[][4] = {
        {INIT, PREOP, PREOP, 0},
        {INIT, BOOT, INIT | ERROR, 0x13},
        {INIT, SAFEOP, INIT | ERROR, 0x11},
        {INIT, OP, INIT | ERROR, 0x11},
        {INIT, 5, INIT | ERROR, 0x12},
        {PREOP, INIT, INIT, 0},
        {PREOP, BOOT, PREOP | ERROR, 0x11},
        {PREOP, OP, PREOP | ERROR, 0x11},
        {PREOP, 0, PREOP | ERROR, 0x12},
        {SAFEOP, INIT, INIT, 0},
        {SAFEOP, PREOP, PREOP, 0},
        {SAFEOP, BOOT, SAFEOP | ERROR, 0x11},
        {OP, INIT, INIT, 0},
        {OP, PREOP, PREOP, 0},
        {OP, SAFEOP, SAFEOP, 0},
        {OP, OP, OP, 0},
        {OP, BOOT, SAFEOP | ERROR, 0x11},
        {OP, 15, SAFEOP | ERROR, 0x12},
    };
    struct master *self = start(&svl_model_generic);
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        for (uint16_t step = INIT; step <= CASES[i][0]; step *= 2) {
            if (step == OP) {
                exchange(self);
            }
            assert_int_equal(request(self, step), step);
        }
        request(self, CASES[i][1]);
        assert_al(self, CASES[i][2], CASES[i][3]);
    }
}

static void an_error_bars_the_way_up_until_it_is_acknowledged(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    request(self, OP);
    request(self, SAFEOP);
    request(self, SAFEOP);
    assert_al(self, PREOP | ERROR, 0x11);
    assert_int_equal(logged(self, "acknowledge it"), 1);
    request(self, SAFEOP | ERROR);
    assert_al(self, SAFEOP, 0);
}

static void a_mailbox_of_the_wrong_size_keeps_it_in_init(void **state)
{
    (void)state;
    struct master *self = start(&svl_model_generic);
    set(self, SM1 + 6, 1, 0);
    set(self, SM1, 8, sync_manager(0x1100, 128, 0x22));
    request(self, PREOP);
    assert_al(self, INIT | ERROR, 0x16);
}

static void a_length_other_than_the_mapping_is_refused_with_both_sizes(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    size_buffers(self, 13, 24);
    request(self, SAFEOP);
    assert_al(self, PREOP | ERROR, 0x1D);
    assert_int_equal(logged(self, "001Dh: SM2 is 13 bytes and the mapping 14"), 1);
    size_buffers(self, 14, 26);
    request(self, SAFEOP | ERROR);
    assert_al(self, PREOP | ERROR, 0x1E);
}

static void a_model_has_its_own_codes_and_limits(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    size_buffers(self, 6, 12);
    request(self, SAFEOP);
    assert_al(self, PREOP | ERROR, 0x25);

    assert_int_equal(download(self, 0x1A00, 0, 0x10, BYTES(1, 0, 8, 0, 0x60, 0x60)), 0);
    size_buffers(self, 12, 7);
    request(self, SAFEOP | ERROR);
    assert_al(self, PREOP | ERROR, 0x24);
    assert_int_equal(logged(self, "even number"), 1);
}

static void a_drive_that_needs_dc_refuses_to_run_free_or_at_another_cycle(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    request(self, SAFEOP);
    assert_al(self, PREOP | ERROR, 0x30);
    start_sync0(self, 1500 * US, MS);
    request(self, SAFEOP | ERROR);
    assert_al(self, PREOP | ERROR, 0x35);
    assert_int_equal(logged(self, "the cycle is 1500 us; use one of 500, 1000, 2000 us"), 1);
    start_sync0(self, 2 * MS, MS);
    assert_int_equal(request(self, SAFEOP | ERROR), SAFEOP);
}

static void op_waits_for_outputs_and_comes_with_the_first(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    request(self, SAFEOP);
    assert_int_equal(request(self, OP), SAFEOP);
    assert_int_equal(logged(self, "OP waits for outputs"), 1);
    exchange(self);
    assert_al(self, OP, 0);
}

static void op_is_refused_in_the_end_if_no_outputs_come(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    request(self, SAFEOP);
    request(self, OP);
    wait_ns(self, 4010 * MS);
    assert_al(self, SAFEOP | ERROR, 0x19);
}

static void buffers_and_mailboxes_are_closed_below_their_states(void **state)
{
    (void)state;
    struct master *self = start(&svl_model_generic);
    assert_int_equal(put(self->esc, 0x1000, 256, 0), 0);
    request(self, PREOP);
    assert_int_equal(put(self->esc, 0x1200, 14, 0), 0);
    go_to_op(self);
    request(self, PREOP);
    assert_int_equal(put(self->esc, 0x1200, 14, 0), 0);
}

static void a_sync_manager_switched_off_in_op_drops_it_to_preop(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    go_to_op(self);
    set(self, SM3 + 6, 1, 0);
    assert_al(self, PREOP | ERROR, 0x1E);
}

static void a_preset_mapping_is_judged_like_a_written_one(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    const struct svl_model *model = self->node.model;
    assert_int_equal(svl_node_preset(&self->node, svl_find_object(model, 0x1600, 1), 0x60410010),
                     SVL_REFUSED_NOT_MAPPABLE);
    assert_int_equal(svl_node_preset(&self->node, svl_find_object(model, 0x1600, 0), 7),
                     SVL_ACCEPTED);
    request(self, SAFEOP);
    assert_al(self, PREOP | ERROR, 0x25);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_request_from_every_state_ends_as_the_standard_says),
        cmocka_unit_test(an_error_bars_the_way_up_until_it_is_acknowledged),
        cmocka_unit_test(a_mailbox_of_the_wrong_size_keeps_it_in_init),
        cmocka_unit_test(a_length_other_than_the_mapping_is_refused_with_both_sizes),
        cmocka_unit_test(a_model_has_its_own_codes_and_limits),
        cmocka_unit_test(a_drive_that_needs_dc_refuses_to_run_free_or_at_another_cycle),
        cmocka_unit_test(op_waits_for_outputs_and_comes_with_the_first),
        cmocka_unit_test(op_is_refused_in_the_end_if_no_outputs_come),
        cmocka_unit_test(buffers_and_mailboxes_are_closed_below_their_states),
        cmocka_unit_test(a_sync_manager_switched_off_in_op_drops_it_to_preop),
        cmocka_unit_test(a_preset_mapping_is_judged_like_a_written_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
