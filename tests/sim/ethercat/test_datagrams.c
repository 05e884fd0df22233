/* Commands, working counters and registers, by ETG.1000.4 and the ET1100's data sheet. */
#include "tests/sim/ethercat/bench.h"

static void each_command_counts_reads_and_moves_on_as_the_standard_says(void **state)
{
    (void)state;
    static const struct {
        enum command command;
        int slave;
        uint16_t counter;
        int slave_after;
        uint8_t returned;
        uint8_t stored;
    } cases[] = {
        {NOP, 0, 0, 0, 0x0C, 0x30},  {APRD, 0, 1, 1, 0x30, 0x30},     {APWR, 0, 1, 1, 0x0C, 0x0C},
        {APRW, 0, 3, 1, 0x30, 0x0C}, {APRW, -2, 0, -1, 0x0C, 0x30},   {FPRD, 7, 1, 7, 0x30, 0x30},
        {FPWR, 7, 1, 7, 0x0C, 0x0C}, {FPRW, 7, 3, 7, 0x30, 0x0C},     {FPRW, 8, 0, 8, 0x0C, 0x30},
        {BRD, 5, 1, 6, 0x3C, 0x30},  {BWR, 5, 1, 6, 0x0C, 0x0C},      {BRW, 5, 3, 6, 0x3C, 0x0C},
        {ARMW, 0, 1, 1, 0x30, 0x30}, {ARMW, 1, 1, 2, 0x0C, 0x0C},     {FRMW, 7, 1, 7, 0x30, 0x30},
        {FRMW, 8, 1, 8, 0x0C, 0x0C}, {FRMW + 1, 0, 0, 0, 0x0C, 0x30},
    };
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0010, 2, 7);
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        pdi_put(&esc, 0x1000, 1, 0x30);
        const struct answer answer =
            ask(&esc, cases[i].command, at(cases[i].slave, 0x1000), 1, 0x0C);
        assert_int_equal(answer.counter, cases[i].counter);
        assert_int_equal(answer.slave, (uint16_t)cases[i].slave_after);
        assert_int_equal(answer.value, cases[i].returned);
        assert_int_equal(pdi_get(&esc, 0x1000, 1), cases[i].stored);
    }
}

static void the_datagrams_of_a_frame_act_in_their_order(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    struct wire wire = {0};
    wire_add(&wire, APWR, at(0, 0x1000), 2, 0x1234);
    const uint8_t *second = wire_add(&wire, APRD, at(0, 0x1001), 1, 0);
    pass(&esc, &wire);
    assert_int_equal(answer_in(second).value, 0x12);
    assert_int_equal(wire.bytes[6], 0x02);
}

static void a_vlan_tag_is_stepped_over(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    struct wire wire = {0};
    const uint8_t *header = wire_add(&wire, APRD, at(0, 0x0000), 1, 0);
    memmove(&wire.bytes[16], &wire.bytes[12], wire.size - 12);
    svl_put_le32(&wire.bytes[12], 0x05000081);
    wire.size += 4;
    pass(&esc, &wire);
    assert_int_equal(answer_in(header + 4).value, 0x11);
}

static void a_frame_cut_short_anywhere_is_not_taken(void **state)
{
    (void)state;
    struct wire wire = {0};
    wire_add(&wire, BRD, at(0, 0), 2, 0);
    wire_add(&wire, BRD, at(0, 0), 2, 0);
    struct svl_frame frame;
    for (size_t size = 0; size < wire.size; size++) {
        assert_int_equal(svl_frame_parse(&frame, wire.bytes, size),
                         size < 14 ? SVL_FRAME_NOT_ETHERCAT : SVL_FRAME_BROKEN);
    }
}

static void read_only_and_absent_registers_do_not_count(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    assert_int_equal(put(&esc, 0x0130, 2, 8), 0);
    assert_int_equal(get(&esc, 0x0130, 2), 1);
    const struct answer absent = ask(&esc, APRD, at(0, 0x0700), 2, 0xBEEF);
    assert_int_equal(absent.counter, 0);
    assert_int_equal(absent.value, 0xBEEF);
    assert_int_equal(put(&esc, 0x2FFF, 8, 0), 1);
    assert_int_equal(put(&esc, 0x3000, 8, 0), 0);
    assert_int_equal(put(&esc, 0xFFFF, 8, 0), 0);
}

static void a_read_write_command_writes_at_the_offset_that_is_set(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0108, 2, 0x100);
    pdi_put(&esc, 0x1000, 1, 0x55);
    assert_int_equal(ask(&esc, APRW, at(0, 0x1000), 1, 0x66).value, 0x55);
    assert_int_equal(get(&esc, 0x1000, 1), 0x55);
    assert_int_equal(get(&esc, 0x1100, 1), 0x66);
}

static void the_alias_answers_only_once_it_is_enabled(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    put(&esc, 0x0010, 2, 1);
    pdi_put(&esc, 0x0012, 2, 77);
    assert_int_equal(ask(&esc, FPRD, at(77, 0), 1, 0).counter, 0);
    put(&esc, 0x0103, 1, 1);
    assert_int_equal(ask(&esc, FPRD, at(77, 0), 1, 0).counter, 1);
    assert_int_equal(ask(&esc, FPRD, at(1, 0), 1, 0).counter, 1);
}

static void al_control_waits_for_the_application_to_read_it(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    assert_int_equal(put(&esc, 0x0120, 2, 2), 1);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 1);
    assert_int_equal(put(&esc, 0x0120, 2, 4), 0);
    assert_int_equal(pdi_get(&esc, 0x0120, 2), 2);
    assert_int_equal(pdi_get(&esc, 0x0220, 4), 0);
    assert_int_equal(put(&esc, 0x0120, 2, 4), 1);
}

static void the_irq_field_shows_a_new_al_status_until_it_is_read(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    pdi_put(&esc, 0x0130, 2, 2);
    assert_int_equal(ask(&esc, NOP, 0, 1, 0).events, 0);
    put(&esc, 0x0200, 2, 0x0008);
    assert_int_equal(ask(&esc, NOP, 0, 1, 0).events, 0x0008);
    get(&esc, 0x0130, 2);
    assert_int_equal(ask(&esc, NOP, 0, 1, 0).events, 0);
}

static void an_auto_close_port_stays_shut_until_the_master_opens_it(void **state)
{
    (void)state;
    struct svl_esc esc;
    power_on(&esc, ET1100);
    svl_ports_set_link(&esc, SVL_PORT_OUT, true);
    put(&esc, 0x0101, 1, 0x04);
    svl_ports_set_link(&esc, SVL_PORT_OUT, false);
    svl_ports_set_link(&esc, SVL_PORT_OUT, true);
    assert_int_equal(get(&esc, 0x0110, 2), 0x5E33);
    assert_int_equal(get(&esc, 0x0310, 2), 0x0100);
    put(&esc, 0x0101, 1, 0x04);
    assert_int_equal(get(&esc, 0x0110, 2), 0x5A33);
    put(&esc, 0x0310, 1, 0xFF);
    assert_int_equal(get(&esc, 0x0310, 2), 0);
}

static uint32_t next_random(uint32_t *seed)
{
    *seed = *seed * 1664525u + 1013904223u;
    return *seed >> 8;
}

/* The sanitizers watch the rest. */
static void no_datagram_changes_what_the_chip_says_it_is(void **state)
{
    (void)state;
    static const uint16_t places[] = {0, 0x100, 0x400, 0x500, 0x600, 0x800, 0x900, 0x980, 0x2FC0};
    struct svl_esc esc;
    power_on(&esc, ET1100);
    uint32_t seed = 1;
    for (int i = 0; i < 100000; i++) {
        const uint16_t offset =
            (uint16_t)(places[next_random(&seed) % 9] + next_random(&seed) % 64);
        const uint16_t size = (uint16_t)(next_random(&seed) % (i % 50 == 0 ? 1400 : 24));
        struct wire wire = {0};
        const enum command command = next_random(&seed) % 15;
        uint8_t *data =
            wire_add(&wire, command, command / 10 ? offset % 64 : at(0, offset), size, 0);
        for (size_t n = 0; n < size; n++) {
            data[10 + n] = (uint8_t)(next_random(&seed) % 2 ? next_random(&seed) : 0);
        }
        pass(&esc, &wire);
        let_pass(&esc, 50 * US);
    }
    assert_int_equal(get(&esc, 0x0004, 4), 0x0F080808);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_command_counts_reads_and_moves_on_as_the_standard_says),
        cmocka_unit_test(the_datagrams_of_a_frame_act_in_their_order),
        cmocka_unit_test(a_vlan_tag_is_stepped_over),
        cmocka_unit_test(a_frame_cut_short_anywhere_is_not_taken),
        cmocka_unit_test(read_only_and_absent_registers_do_not_count),
        cmocka_unit_test(a_read_write_command_writes_at_the_offset_that_is_set),
        cmocka_unit_test(the_alias_answers_only_once_it_is_enabled),
        cmocka_unit_test(al_control_waits_for_the_application_to_read_it),
        cmocka_unit_test(the_irq_field_shows_a_new_al_status_until_it_is_read),
        cmocka_unit_test(an_auto_close_port_stays_shut_until_the_master_opens_it),
        cmocka_unit_test(no_datagram_changes_what_the_chip_says_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
