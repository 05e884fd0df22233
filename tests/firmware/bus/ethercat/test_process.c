/* Process data: what goes where, when it acts, and what a late or silent master gets. */
#include "tests/firmware/bus/ethercat/master.h"

enum {
    STATE_MASK = 0x6F,
    ENABLED = 0x27,
    FAULT = 0x08,
};

static uint16_t statusword(const struct master *self)
{
    return svl_get_le16(self->inputs);
}

static void command(struct master *self, uint16_t controlword, int cycles)
{
    svl_put_le16(self->outputs, controlword);
    run_cycles(self, cycles);
}

static void enable(struct master *self)
{
    command(self, 6, 5);
    command(self, 7, 5);
    command(self, 15, 200);
    assert_int_equal(statusword(self) & STATE_MASK, ENABLED);
}

static struct master *start_on_sync0(uint32_t allowance_us)
{
    struct master *self = start_in_preop(&svl_model_generic);
    svl_drive_attach_ethercat(&self->node.drive, svl_esc_application_port(self->esc), allowance_us);
    start_sync0(self, MS, 437 * US);
    go_to_op(self);
    run_cycles(self, 20);
    return self;
}

static void the_inputs_are_valid_before_any_time_has_passed(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    request(self, SAFEOP);
    exchange(self);
    assert_int_equal(statusword(self) & 0x4F, 0x40);
    assert_int_equal((int32_t)svl_get_le32(self->inputs + 2), value_of(self, 0x6064, 0));
}

static void outputs_act_in_op_only_and_the_next_frame_reads_the_result(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    request(self, SAFEOP);
    self->outputs[12] = 9;
    run_cycles(self, 3);
    assert_int_equal(value_of(self, 0x6060, 0), 0);
    request(self, OP);
    run_cycles(self, 1);
    exchange(self);
    assert_int_equal(self->inputs[12], 9);
}

static void a_value_out_of_range_is_ignored_and_logged_once(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    go_to_op(self);
    self->outputs[12] = 8;
    run_cycles(self, 2);
    self->outputs[12] = 55;
    run_cycles(self, 5);
    assert_int_equal(value_of(self, 0x6060, 0), 8);
    assert_int_equal(logged(self, "in the process data"), 1);
}

static void a_mapped_setting_comes_into_force(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    assert_int_equal(download(self, 0x1600, 0, 0x10, BYTES(1, 0, 0x20, 0, 0x67, 0x60)), 0);
    size_buffers(self, 4, 24);
    go_to_op(self);
    svl_put_le32(self->outputs, 4321);
    run_cycles(self, 2);
    assert_int_equal(value_of(self, 0x6067, 0), 4321);
}

static void single_bits_and_padding_go_to_their_places(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    assign(self, 0x1C12, 0x1701);
    assign(self, 0x1C13, 0x1B01);
    assert_int_equal(write_object(self, 0x607A, 0, 4, 0x80C0FFEE), 0);
    size_buffers(self, 4, 6);
    start_sync0(self, MS, 100 * US);
    go_to_op(self);
    svl_put_le32(self->outputs, 0x0006FFFE); /* all but the first bit, and the padding too */
    run_cycles(self, 3);
    assert_int_equal(value_of(self, 0x6040, 0), 6);
    assert_memory_equal(self->inputs, ((uint8_t[]){0x80, 0x00, 0xEE, 0xFF, 0xC0, 0x80}), 6);
}

static void each_axis_has_its_own_pdo_and_only_an_enabled_one_trips_on_leaving_op(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    assert_int_equal(value_of(self, 0x1610, 1), 0x68400010);
    start_sync0(self, MS, 100 * US);
    go_to_op(self);
    svl_put_le16(self->outputs + 6, 6);
    enable(self);
    assert_int_equal(svl_get_le16(self->inputs + 6) & STATE_MASK, 0x21);
    request(self, SAFEOP);
    run_cycles(self, 300);
    assert_int_equal(statusword(self) & FAULT, FAULT);
    assert_int_equal(svl_get_le16(self->inputs + 6) & FAULT, 0);
}

static struct master *enabled_in_op(const struct svl_model *model)
{
    struct master *self = start_in_preop(model);
    start_sync0(self, MS, 100 * US);
    go_to_op(self);
    self->outputs[12] = SVL_PROFILE_CYCLIC_VELOCITY; /* where generic maps 6060h */
    enable(self);
    return self;
}

static void the_error_code_tells_of_leaving_op_before_any_tick_has_run(void **state)
{
    (void)state;
    struct master *self = enabled_in_op(&svl_model_generic);
    request(self, SAFEOP);
    for (int tick = 0; tick < 2 * SVL_TICKS_PER_MS; tick++) {
        assert_int_equal(value_of(self, 0x603F, 0), 0x8100);
        wait_ns(self, SVL_TICK_NS);
    }
}

static void without_an_alarm_for_it_leaving_op_still_disables(void **state)
{
    (void)state;
    static struct svl_model silent;
    silent = svl_model_strict;
    silent.alarm_count = 0;
    struct master *self = enabled_in_op(&silent);
    request(self, SAFEOP);
    run_cycles(self, 300);
    assert_int_equal(statusword(self) & 0x4F, 0x40);
}

static void the_watchdog_trips_at_its_time_and_the_fault_resets_back_in_op(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    go_to_op(self);
    enable(self);
    wait_ns(self, 97 * MS);
    assert_al(self, OP, 0);
    wait_ns(self, 300 * MS);
    assert_al(self, SAFEOP | ERROR, 0x1B);
    assert_int_equal(value_of(self, 0x603F, 0), 0x8130);

    assert_int_equal(request(self, OP | ERROR), SAFEOP);
    command(self, 0, 5);
    command(self, 0x80, 5);
    enable(self);
}

static void without_allowance_one_missed_cycle_passes_and_two_in_a_row_do_not(void **state)
{
    (void)state;
    struct master *self = start_on_sync0(0);
    wait_ns(self, MS);
    run_cycles(self, 5);
    assert_al(self, OP, 0);
    assert_int_equal(value_of(self, 0x1C32, 0x0B), 1);
    wait_ns(self, 2 * MS);
    run_cycles(self, 1);
    assert_al(self, SAFEOP | ERROR, 0x1A);
}

static void gaps_within_the_allowance_are_counted_and_logged_sparingly(void **state)
{
    (void)state;
    struct master *self = start_on_sync0(20000);
    for (int gap = 0; gap < 5; gap++) {
        wait_ns(self, 20 * MS);
        run_cycles(self, 1);
    }
    assert_al(self, OP, 0);
    assert_int_equal(value_of(self, 0x1C32, 0x0B), 100);
    assert_int_equal(logged(self, "missed 20 cycles"), 1);
    wait_ns(self, 23 * MS);
    assert_al(self, SAFEOP | ERROR, 0x1A);
}

static void a_silence_under_sync0_ends_in_the_code_of_the_watchdog(void **state)
{
    (void)state;
    struct master *self = start_on_sync0(20000);
    wait_ns(self, 97 * MS);
    assert_al(self, SAFEOP | ERROR, 0x1A);
    wait_ns(self, 5 * MS);
    assert_al(self, SAFEOP | ERROR, 0x1B);
    assert_int_equal(request(self, SAFEOP | ERROR), SAFEOP);
}

static void sync0_is_watched_from_its_first_pulse(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    request(self, SAFEOP);
    start_sync0(self, MS, 50500 * US);
    exchange(self);
    request(self, OP);
    run_cycles(self, 60);
    assert_al(self, OP, 0);
    assert_int_equal(value_of(self, 0x1C32, 1), 2);
    set(self, 0x981, 1, 0);
    run_cycles(self, 4);
    assert_al(self, SAFEOP | ERROR, 0x2C);
}

static void a_start_time_in_the_past_ends_in_the_code_for_no_sync(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    wait_ns(self, 2 * MS);
    start_sync0(self, MS, -MS);
    go_to_op(self);
    run_cycles(self, 5010);
    assert_al(self, SAFEOP | ERROR, 0x2D);
}

static void the_position_loop_locks_half_a_tick_behind_sync0(void **state)
{
    (void)state;
    struct master *self = start_on_sync0(0);
    do {
        wait_ns(self, 10 * US);
    } while (!self->node.sample.sync0);
    assert_int_equal(self->node.drive.ticks % 4, 1);
    assert_within(self->node.sample.sync0_age_ns, 15625, 500);
}

static void without_sync0_the_cycle_is_measured_and_one_late_frame_does_not_move_it(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    go_to_op(self);
    for (int cycle = 0; cycle < 7; cycle++) {
        wait_ns(self, cycle == 5 ? 7 * MS : 2 * MS);
        exchange(self);
    }
    ask_for(self, 0x1C32, 2, 0);
    assert_int_equal(svl_get_le32(collect(self) + 6), 2000000);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_inputs_are_valid_before_any_time_has_passed),
        cmocka_unit_test(outputs_act_in_op_only_and_the_next_frame_reads_the_result),
        cmocka_unit_test(a_value_out_of_range_is_ignored_and_logged_once),
        cmocka_unit_test(a_mapped_setting_comes_into_force),
        cmocka_unit_test(single_bits_and_padding_go_to_their_places),
        cmocka_unit_test(each_axis_has_its_own_pdo_and_only_an_enabled_one_trips_on_leaving_op),
        cmocka_unit_test(the_error_code_tells_of_leaving_op_before_any_tick_has_run),
        cmocka_unit_test(without_an_alarm_for_it_leaving_op_still_disables),
        cmocka_unit_test(the_watchdog_trips_at_its_time_and_the_fault_resets_back_in_op),
        cmocka_unit_test(without_allowance_one_missed_cycle_passes_and_two_in_a_row_do_not),
        cmocka_unit_test(gaps_within_the_allowance_are_counted_and_logged_sparingly),
        cmocka_unit_test(a_silence_under_sync0_ends_in_the_code_of_the_watchdog),
        cmocka_unit_test(sync0_is_watched_from_its_first_pulse),
        cmocka_unit_test(a_start_time_in_the_past_ends_in_the_code_for_no_sync),
        cmocka_unit_test(the_position_loop_locks_half_a_tick_behind_sync0),
        cmocka_unit_test(without_sync0_the_cycle_is_measured_and_one_late_frame_does_not_move_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
