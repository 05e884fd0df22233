/* Mailboxes, three buffers and the watchdogs, by ETG.1000.4 and the ET1100's data sheet. */
#include "tests/sim/ethercat/bench.h"

static void set_up(struct svl_esc *esc)
{
    power_on(esc, ET1100);
    put(esc, 0x0800, 8, sync_manager(0x1000, 4, 0x26));
    put(esc, 0x0808, 8, sync_manager(0x1080, 4, 0x22));
    put(esc, 0x0810, 8, sync_manager(0x1100, 4, 0x64));
    put(esc, 0x0818, 8, sync_manager(0x1180, 4, 0x20));
    for (uint16_t activation = 0x0806; activation < 0x0820; activation += 8) {
        pdi_get(esc, activation, 1);
    }
}

static void a_full_mailbox_refuses_a_write_until_its_last_byte_is_read(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    assert_int_equal(put(&esc, 0x1000, 4, 0x11223344), 1);
    assert_int_equal(get(&esc, 0x0805, 1), 0x09);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 0x100);
    assert_int_equal(pdi_get(&esc, 0x1000, 3), 0x223344);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 0);
    assert_int_equal(put(&esc, 0x1000, 4, 0), 0);
    assert_int_equal(pdi_get(&esc, 0x1003, 1), 0x11);
    assert_int_equal(get(&esc, 0x0805, 1), 0x02);
    assert_int_equal(put(&esc, 0x1000, 4, 0), 1);
}

static void a_mailbox_is_read_once(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    assert_int_equal(ask(&esc, APRD, at(0, 0x1080), 4, 0).counter, 0);
    pdi_put(&esc, 0x1080, 4, 0xCAFE);
    assert_int_equal(get(&esc, 0x1080, 4), 0xCAFE);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 0x200);
    assert_int_equal(ask(&esc, APRD, at(0, 0x1080), 4, 0).counter, 0);
}

static void a_buffer_opens_at_its_first_byte_and_closes_at_its_last(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    assert_int_equal(put(&esc, 0x1003, 1, 0), 0);
    assert_int_equal(put(&esc, 0x1000, 2, 0), 1);
    assert_int_equal(get(&esc, 0x0805, 1) & 0x08, 0);
    assert_int_equal(put(&esc, 0x1003, 1, 0), 1);
    assert_int_equal(get(&esc, 0x0805, 1) & 0x08, 0x08);
}

static void the_wrong_direction_does_not_count(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    assert_int_equal(put(&esc, 0x1180, 4, 0), 0);
    assert_int_equal(ask(&esc, APRD, at(0, 0x1100), 4, 0).counter, 0);
}

static void the_reader_gets_the_newest_whole_buffer(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    assert_int_equal(get(&esc, 0x0815, 1), 0x30);
    for (uint32_t value = 1; value <= 5; value++) {
        assert_int_equal(put(&esc, 0x1100, 4, value), 1);
    }
    put(&esc, 0x1100, 3, 6);
    assert_int_equal(pdi_get(&esc, 0x1100, 4), 5);
    assert_int_equal(pdi_get(&esc, 0x1100, 4), 5);
}

static void writes_never_tear_a_buffer_that_is_being_read(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    pdi_put(&esc, 0x1180, 4, 0x11111111);
    assert_int_equal(get(&esc, 0x1180, 2), 0x1111);
    for (int i = 0; i < 3; i++) {
        pdi_put(&esc, 0x1180, 4, 0x22222222);
    }
    assert_int_equal(get(&esc, 0x1182, 2), 0x1111);
    assert_int_equal(get(&esc, 0x1180, 4), 0x22222222);
}

static void outputs_that_are_ahead_of_the_application_wait_for_their_time(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    for (int64_t ms = 1; ms <= 70; ms++) {
        struct wire wire = {0};
        struct svl_frame frame;
        wire_add(&wire, APWR, at(0, 0x1100), 4, (uint64_t)ms);
        svl_frame_parse(&frame, wire.bytes, wire.size);
        svl_esc_pass(&esc, &frame, (struct svl_passage){ms * MS, ms * MS});
    }
    for (int64_t ms = 70 - SVL_BACKLOG_SLOTS; ms <= 70; ms++) {
        svl_esc_advance(&esc, (ms + 1) * MS - 1);
        assert_int_equal(pdi_get(&esc, 0x1100, 4), ms);
    }
}

static void the_set_up_is_locked_while_it_is_enabled(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    put(&esc, 0x0810, 8, sync_manager(0x1200, 6, 0x64));
    assert_int_equal(get(&esc, 0x0810, 4), 0x00041100);
    put(&esc, 0x0816, 1, 0);
    put(&esc, 0x0810, 8, sync_manager(0x1200, 6, 0x64));
    assert_int_equal(get(&esc, 0x0810, 4), 0x00061200);
}

static void the_application_can_empty_a_mailbox_and_lock_the_master_out(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    put(&esc, 0x1000, 4, 1);
    pdi_put(&esc, 0x0807, 1, 1);
    assert_int_equal(get(&esc, 0x0805, 1), 0);
    assert_int_equal(put(&esc, 0x1000, 4, 1), 0);
    assert_int_equal(put(&esc, 0x0807, 1, 0), 0);
    pdi_put(&esc, 0x0807, 1, 0);
    assert_int_equal(put(&esc, 0x1000, 4, 1), 1);
}

static void a_repeat_request_is_an_event_and_its_acknowledge_is_seen(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    pdi_put(&esc, 0x1080, 4, 7);
    put(&esc, 0x080E, 1, 0x03);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 0x10);
    assert_int_equal(pdi_get(&esc, 0x080E, 1), 0x03);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 0);
    pdi_put(&esc, 0x080F, 1, 0x02);
    assert_int_equal(get(&esc, 0x080F, 1), 0x02);
    assert_int_equal(get(&esc, 0x1080, 4), 7);
}

static void the_watchdog_expires_100_ms_after_the_last_outputs(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    put(&esc, 0x1100, 4, 0);
    let_pass(&esc, 60 * MS);
    put(&esc, 0x1100, 4, 0);
    let_pass(&esc, 60 * MS);
    put(&esc, 0x1000, 4, 0);
    let_pass(&esc, 40 * MS - 1);
    assert_int_equal(get(&esc, 0x0440, 1), 1);
    let_pass(&esc, 1);
    assert_int_equal(get(&esc, 0x0440, 3), 0x010000);
    assert_int_equal(pdi_get(&esc, 0x0220, 1), 0x40);
    pdi_get(&esc, 0x0440, 1);
    assert_int_equal(pdi_get(&esc, 0x0220, 1), 0);
}

static void the_divider_scales_the_watchdog_and_zero_switches_it_off(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    put(&esc, 0x0400, 2, 24998);
    put(&esc, 0x0420, 2, 5);
    put(&esc, 0x1100, 4, 0);
    let_pass(&esc, 5 * MS - 1);
    assert_int_equal(get(&esc, 0x0440, 1), 1);
    let_pass(&esc, 1);
    assert_int_equal(get(&esc, 0x0440, 1), 0);
    put(&esc, 0x0420, 2, 0);
    assert_int_equal(get(&esc, 0x0440, 1), 1);
}

static void a_silent_application_shows_in_the_dl_status(void **state)
{
    (void)state;
    struct svl_esc esc;
    set_up(&esc);
    let_pass(&esc, 99 * MS);
    assert_int_equal(get(&esc, 0x0110, 1) & 0x02, 0x02);
    let_pass(&esc, 2 * MS);
    assert_int_equal(get(&esc, 0x0110, 1) & 0x02, 0);
    pdi_get(&esc, 0x0220, 1);
    assert_int_equal(get(&esc, 0x0110, 1) & 0x02, 0x02);
    assert_int_equal(get(&esc, 0x0443, 1), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_mailbox_refuses_a_write_until_its_last_byte_is_read),
        cmocka_unit_test(a_mailbox_is_read_once),
        cmocka_unit_test(a_buffer_opens_at_its_first_byte_and_closes_at_its_last),
        cmocka_unit_test(the_wrong_direction_does_not_count),
        cmocka_unit_test(the_reader_gets_the_newest_whole_buffer),
        cmocka_unit_test(writes_never_tear_a_buffer_that_is_being_read),
        cmocka_unit_test(outputs_that_are_ahead_of_the_application_wait_for_their_time),
        cmocka_unit_test(the_set_up_is_locked_while_it_is_enabled),
        cmocka_unit_test(the_application_can_empty_a_mailbox_and_lock_the_master_out),
        cmocka_unit_test(a_repeat_request_is_an_event_and_its_acknowledge_is_seen),
        cmocka_unit_test(the_watchdog_expires_100_ms_after_the_last_outputs),
        cmocka_unit_test(the_divider_scales_the_watchdog_and_zero_switches_it_off),
        cmocka_unit_test(a_silent_application_shows_in_the_dl_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
