/* The mailbox and CoE, byte by byte as ETG.1000.6 lays them out. */
#include "tests/firmware/bus/ethercat/master.h"
#include "tests/support/check.h"

static void a_short_value_is_uploaded_expedited(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    ask_for(self, 0x2800, 5, 0);
    check_letter(self, BYTES(0, 0x30, 0x4B, 0x00, 0x28, 5, 250, 0, 0, 0));
    assert_int_equal(self->letter[5], 0x13);
}

static void a_long_text_is_uploaded_in_segments(void **state)
{
    (void)state;
    static const char NAME[] = "A name that takes three letters of a mailbox as small as this one";
    struct master *self = start_in_preop(&svl_model_strict);
    ask_for(self, 0x1008, 0, 0);
    assert_int_equal(svl_get_le32(collect(self) + 6), 65);
    assert_memory_equal(self->letter + 16, NAME, 16);
    for (size_t i = 0; i < 2; i++) {
        post(self, 3, BYTES(0, 0x20, i == 0 ? 0x60 : 0x70, 0, 0, 0, 0, 0, 0, 0));
        assert_int_equal(collect(self)[2], 0x10 * i);
        assert_memory_equal(self->letter + 9, NAME + 16 + 23 * i, 23);
    }
    post(self, 3, BYTES(0, 0x20, 0x60, 0, 0, 0, 0, 0, 0, 0));
    check_letter(self, BYTES(0, 0x30, 0x09, 'o', 'n', 'e', 0, 0, 0, 0));
}

static void a_mapping_is_downloaded_whole_in_segments(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    for (uint8_t toggle = 0x10;; toggle = 0) {
        post(self, 3, BYTES(0, 0x20, 0x31, 0x00, 0x16, 0, 10, 0, 0, 0, 2, 0, 8, 0, 0x60, 0x60));
        check_letter(self, BYTES(0, 0x30, 0x70, 0x00, 0x16, 0, 0, 0, 0, 0));
        post(self, 3, BYTES(0, 0x20, 0x07 | toggle, 0x10, 0, 0x40, 0x60, 0, 0, 0));
        if (toggle == 0) {
            break;
        }
        check_letter(self, BYTES(0, 0x20, 0x80, 0x00, 0x16, 0, 0, 0, 0x03, 0x05));
    }
    check_letter(self, BYTES(0, 0x30, 0x20, 0, 0, 0, 0, 0, 0, 0));
    assert_int_equal(value_of(self, 0x1600, 1), 0x60600008);
    assert_int_equal(value_of(self, 0x1600, 2), 0x60400010);
}

static void each_refusal_has_its_abort_code_and_one_line(void **state)
{
    (void)state;
    static const uint32_t CASES[][5] = {
        {0x6041, 0, 2, 0, 0x06010002},      {0x5FFF, 0, 2, 0, 0x06020000},
        {0x6040, 1, 2, 0, 0x06090011},      {0x6040, 0, 4, 0, 0x06070012},
        {0x6040, 0, 1, 0, 0x06070013},      {0x605D, 0, 2, 9, 0x06090031},
        {0x605D, 0, 2, 0, 0x06090032},      {0x6060, 0, 1, 5, 0x06090030},
        {0x1010, 1, 4, 1, 0x08000020},      {0x1600, 1, 4, 0x60400010, 0x06010003},
        {0x1C12, 1, 2, 0x1601, 0x06010003}, {0x1600, 0, 1, 7, 0x06040043},
    };
    struct master *self = start_in_preop(&svl_model_generic);
    logged(self, "");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const uint32_t *row = CASES[i];
        assert_int_equal(write_object(self, (uint16_t)row[0], (uint8_t)row[1], row[2], row[3]),
                         row[4]);
        assert_int_equal(logged(self, ""), 1);
    }
    self = start_in_preop(&svl_model_strict);
    assert_int_equal(write_object(self, 0x2000, 5, 2, 501), 0x06090030);
}

static void a_mapping_takes_only_what_can_be_mapped_and_only_in_preop(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    assert_int_equal(write_object(self, 0x1600, 0, 1, 0), 0);
    assert_int_equal(write_object(self, 0x1600, 1, 4, 0x60410010), 0x06040041);
    assert_int_equal(write_object(self, 0x1600, 1, 4, 0x60400020), 0x06040041);
    assert_int_equal(write_object(self, 0x1600, 1, 4, 0x5FFF0010), 0x06020000);
    assert_int_equal(write_object(self, 0x1600, 3, 4, 0x000000F0), 0);
    assert_int_equal(write_object(self, 0x1600, 0, 1, 3), 0x06040042);
    assert_int_equal(write_object(self, 0x1600, 0, 1, 2), 0);
    assert_int_equal(write_object(self, 0x1701, 0, 1, 0), 0x06010002);
    start_sync0(self, MS, MS);
    assert_int_equal(request(self, SAFEOP), SAFEOP);
    assert_int_equal(write_object(self, 0x1600, 0, 1, 0), 0x08000022);
    assert_int_equal(download(self, 0x1C12, 0, 0x10, BYTES(0, 0)), 0x08000022);
}

static void an_assignment_that_is_refused_whole_changes_nothing(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    assert_int_equal(download(self, 0x1C12, 0, 0x10, BYTES(2, 0, 0x01, 0x17, 0x00, 0x16)),
                     0x06040043);
    assert_int_equal(download(self, 0x1C12, 0, 0x10, BYTES(1, 0, 0x00, 0x1A)), 0x06090030);
    assert_int_equal(download(self, 0x1C12, 0, 0x10, BYTES(2, 0, 0x01, 0x17)), 0x06070013);
    ask_for(self, 0x1C12, 0, 0x10);
    check_letter(self,
                 BYTES(0, 0x30, 0x51, 0x12, 0x1C, 0, 6, 0, 0, 0, 2, 0, 0x00, 0x16, 0x10, 0x16));
}

static void a_record_goes_whole_with_its_bits_packed_and_its_gaps_closed(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    assert_int_equal(download(self, 0x2000, 1, 0x10, BYTES(0x02, 9, 9, 0xFF, 0xFF)), 0);
    assert_int_equal(download(self, 0x2000, 1, 0x10, BYTES(0x01, 9, 9, 0xFF, 0x7F)), 0x06090030);
    ask_for(self, 0x2000, 0, 0x10);
    check_letter(self,
                 BYTES(0, 0x30, 0x51, 0x00, 0x20, 0, 7, 0, 0, 0, 5, 0, 0x02, 7, 7, 0xFF, 0xFF));
    assert_int_equal(download(self, 0x6040, 0, 0x10, BYTES(0, 0)), 0x06010000);
}

static void the_signatures_store_and_restore(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_generic);
    assert_int_equal(write_object(self, 0x605A, 0, 2, 6), 0);
    assert_int_equal(download(self, 0x1010, 1, 0, BYTES('s', 'a', 'v', 'e')), 0);
    assert_int_equal(value_of(self, 0x1010, 1), 1);
    self->node.flash.failing = true;
    assert_int_equal(download(self, 0x1010, 1, 0, BYTES('s', 'a', 'v', 'e')), 0x06060000);
    self->node.flash.failing = false;
    svl_node_open(&self->node);
    assert_int_equal(value_of(self, 0x605A, 0), 6);
    assert_int_equal(request(self, PREOP), PREOP);
    assert_int_equal(download(self, 0x1011, 1, 0, BYTES('l', 'o', 'a', 'd')), 0);
    assert_int_equal(value_of(self, 0x605A, 0), 2);
}

static void emergencies_come_ahead_of_an_answer(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    const struct svl_alarm *overcurrent = &svl_model_strict.alarms[1];
    svl_node_force_alarm(&self->node, 1, overcurrent, true);
    wait_ns(self, 2 * MS);
    svl_node_force_alarm(&self->node, 1, overcurrent, false);
    wait_ns(self, 2 * MS);
    svl_node_write(&self->node, svl_find_object(&svl_model_strict, 0x6840, 0), 0x80);
    wait_ns(self, 5 * MS);
    ask_for(self, 0x2000, 3, 0);
    check_letter(self, BYTES(0, 0x10, 0x10, 0x23, 0x03, 1, 2, 0, 0, 0));
    check_letter(self, BYTES(0, 0x10, 0, 0, 0, 1, 0, 0, 0, 0));
    check_letter(self, BYTES(0, 0x30, 0x4B, 0x00, 0x20, 3, 7, 7, 0, 0));
}

static void a_lost_letter_is_repeated_ahead_of_a_newer_one(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    ask_for(self, 0x2000, 3, 0);
    collect(self);
    ask_for(self, 0x2000, 5, 0);
    set(self, SM1 + 6, 1, 0x03);
    assert_int_equal(get(self->esc, SM1 + 7, 1), 0x02);
    check_letter(self, BYTES(0, 0x30, 0x4B, 0x00, 0x20, 3, 7, 7, 0, 0));
    assert_int_equal(self->letter[5], 0x13);
    check_letter(self, BYTES(0, 0x30, 0x4B, 0x00, 0x20, 5, 250, 0, 0, 0));
    assert_null(collect(self));
}

static void a_request_with_the_same_counter_is_served_once(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    ask_for(self, 0x2000, 3, 0);
    self->counter--;
    ask_for(self, 0x2000, 3, 0);
    assert_non_null(collect(self));
    assert_null(collect(self));
}

static void other_protocols_and_short_requests_get_mailbox_errors(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    post(self, 4, BYTES(1, 0, 0, 0, 0, 0));
    check_letter(self, BYTES(1, 0, 2, 0));
    assert_int_equal(self->letter[5] & 0x0F, 0);
    assert_int_equal(logged(self, "not FoE"), 1);
    post(self, 3, BYTES(0, 0x20, 0x40));
    check_letter(self, BYTES(1, 0, 6, 0));
}

static void the_list_of_objects_comes_in_fragments_and_in_order(void **state)
{
    (void)state;
    static const uint16_t INDICES[] = {1,      0x1008, 0x1018, 0x1600, 0x1610, 0x1701,
                                       0x1A00, 0x1A10, 0x1B01, 0x1C00, 0x1C12, 0x1C13,
                                       0x2000, 0x2800, 0x6040, 0x6041, 0x6060, 0x6064,
                                       0x607A, 0x6840, 0x6841, 0x6860, 0x6864, 0x687A};
    struct master *self = start_in_preop(&svl_model_strict);
    post(self, 3, BYTES(0, 0x80, 1, 0, 0, 0, 1, 0));
    size_t count = 0;
    for (int left = 2; left >= 0; left--) {
        const uint8_t *body = collect(self);
        assert_int_equal(body[2], left > 0 ? 0x82 : 0x02);
        assert_int_equal(svl_get_le16(body + 4), left);
        for (size_t place = 6; place < svl_get_le16(self->letter); place += 2) {
            assert_int_equal(svl_get_le16(body + place), INDICES[count++]);
        }
    }
    assert_int_equal(count, sizeof INDICES / sizeof *INDICES);
    assert_null(collect(self));
}

static void objects_and_entries_are_described(void **state)
{
    (void)state;
    struct master *self = start_in_preop(&svl_model_strict);
    post(self, 3, BYTES(0, 0x80, 3, 0, 0, 0, 0x00, 0x28));
    assert_memory_equal(collect(self),
                        "\0\x80\4\0\0\0\0\x28\0\0\5\x09"
                        "Bits and words",
                        26);
    post(self, 3, BYTES(0, 0x80, 5, 0, 0, 0, 0x00, 0x20, 5, 0x78));
    check_letter(self, BYTES(0, 0x80, 6, 0, 0, 0, 0x00, 0x20, 5, 0x70, 3, 0, 16, 0, 0x3F, 0x03, 250,
                             0, 0xFB, 0xFF, 0xF4, 0x01, 'A', 'f', 't', 'e'));
    post(self, 3, BYTES(0, 0x80, 5, 0, 0, 0, 0x00, 0x20, 4, 0));
    check_letter(self, BYTES(0, 0x80, 6, 0, 0, 0, 0x00, 0x20, 4, 0, 0, 0, 0, 0, 0, 0));
    post(self, 3, BYTES(0, 0x80, 5, 0, 0, 0, 0x00, 0x20, 6, 0));
    check_letter(self, BYTES(0, 0x80, 7, 0, 0, 0, 0x11, 0, 0x09, 0x06));
}

static void garbled_requests_leave_the_mailbox_working(void **state)
{
    (void)state;
    static const uint16_t INDICES[] = {0x1008, 0x1600, 0x1701, 0x1C12, 0x2000, 0x2800, 0x6040};
    struct master *self = start_in_preop(&svl_model_strict);
    uint64_t seed = 1;
    for (int round = 0; round < 20000; round++) {
        uint8_t body[26];
        for (size_t i = 0; i < sizeof body; i++) {
            body[i] = (uint8_t)random_integer(&seed, 0, i == 2 || round % 7 == 0 ? 255 : 9);
        }
        const bool is_sdo = round % 5 != 0;
        body[1] = is_sdo ? 0x20 : 0x80;
        svl_put_le16(body + (is_sdo ? 3 : 6), INDICES[random_integer(&seed, 0, 6)]);
        if (is_sdo && round % 2 == 0) {
            body[5] %= 2;
            svl_put_le32(body + 6, (uint32_t)random_integer(&seed, 0, 40));
        }
        post(self, 3, body, (uint16_t)random_integer(&seed, 0, sizeof body));
        while (collect(self) != NULL) {
            assert_in_range(svl_get_le16(self->letter), 4, sizeof body);
        }
        logged(self, "");
    }
    ask_for(self, 0x2000, 3, 0);
    check_letter(self, BYTES(0, 0x30, 0x4B, 0x00, 0x20, 3, 7, 7, 0, 0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_short_value_is_uploaded_expedited),
        cmocka_unit_test(a_long_text_is_uploaded_in_segments),
        cmocka_unit_test(a_mapping_is_downloaded_whole_in_segments),
        cmocka_unit_test(each_refusal_has_its_abort_code_and_one_line),
        cmocka_unit_test(a_mapping_takes_only_what_can_be_mapped_and_only_in_preop),
        cmocka_unit_test(an_assignment_that_is_refused_whole_changes_nothing),
        cmocka_unit_test(a_record_goes_whole_with_its_bits_packed_and_its_gaps_closed),
        cmocka_unit_test(the_signatures_store_and_restore),
        cmocka_unit_test(emergencies_come_ahead_of_an_answer),
        cmocka_unit_test(a_lost_letter_is_repeated_ahead_of_a_newer_one),
        cmocka_unit_test(a_request_with_the_same_counter_is_served_once),
        cmocka_unit_test(other_protocols_and_short_requests_get_mailbox_errors),
        cmocka_unit_test(the_list_of_objects_comes_in_fragments_and_in_order),
        cmocka_unit_test(objects_and_entries_are_described),
        cmocka_unit_test(garbled_requests_leave_the_mailbox_working),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
