/* Requests and replies as the Modbus application protocol and its serial line standard give them.
 */
#include <stdlib.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/bus/modbus/registers.h"
#include "sim/machine.h"
#include "tests/support/twin.h"

struct frame {
    uint8_t bytes[SVL_MODBUS_MAX_FRAME_BYTES];
    size_t size;
};

static void seal(struct frame *frame)
{
    svl_put_le16(frame->bytes + frame->size, svl_crc16_modbus(frame->bytes, frame->size));
    frame->size += 2;
}

/* From bytes in hex, with the CRC added. An empty text is silence. */
static struct frame frame_of(const char *text)
{
    struct frame frame = {0};
    for (char *end = NULL; *text != 0; text = end) {
        frame.bytes[frame.size++] = (uint8_t)strtoul(text, &end, 16);
    }
    if (frame.size > 0) {
        seal(&frame);
    }
    return frame;
}

static struct frame reply_of(struct svl_node *node)
{
    struct frame reply;
    reply.size = svl_modbus_rtu_silence(&node->drive.modbus, &node->drive.dictionary, reply.bytes);
    return reply;
}

/* The request arrives a byte at a time. */
static void check_reply(struct svl_node *node, const char *request_text, const char *reply_text)
{
    const struct frame request = frame_of(request_text);
    for (size_t i = 0; i < request.size; i++) {
        svl_modbus_rtu_receive(&node->drive.modbus, request.bytes + i, 1);
    }
    const struct frame reply = reply_of(node);
    const struct frame expected = frame_of(reply_text);
    if (reply.size != expected.size || memcmp(reply.bytes, expected.bytes, reply.size) != 0) {
        fail_msg("%s is not answered with \"%s\"", request_text, reply_text);
    }
}

static void values_of_each_type_are_written_and_read_back(void **state)
{
    struct svl_node *node = *state;
    check_reply(node, "01 06 11 05 FF 9C", "01 06 11 05 FF 9C");
    assert_int_equal(get(node, 1, "torque"), -100);
    check_reply(node, "01 10 11 02 00 03 06 FF FF E8 90 00 07", "01 10 11 02 00 03");
    assert_int_equal(get(node, 1, "speed"), -6000);
    check_reply(node, "01 03 11 00 00 06", "01 03 0C 00 03 00 00 FF FF E8 90 00 07 FF 9C");
    check_reply(node, "01 03 01 00 00 06", "01 03 0C 00 03 00 00 00 00 00 00 00 14 00 00");
    check_reply(node, "01 03 01 10 00 02", "01 03 04 42 48 00 00"); /* 50.0 */
}

static void the_word_order_can_be_turned_round(void **state)
{
    struct svl_node *node = *state;
    check_reply(node, "01 06 00 02 00 00", "01 06 00 02 00 00");
    check_reply(node, "01 03 01 10 00 02", "01 03 04 00 00 42 48");
    check_reply(node, "01 10 01 02 00 02 04 E8 90 FF FF", "01 10 01 02 00 02");
    assert_int_equal(get(node, 0, "speed"), -6000);
}

static void a_bad_request_gets_the_standards_exception(void **state)
{
    struct svl_node *node = *state;
    const char *const cases[][2] = {
        {"01 04 01 00 00 01", "01 84 01"},
        {"01 03 07 77 00 01", "01 83 02"},
        {"01 03 01 06 00 02", "01 83 02"}, /* into a gap */
        {"01 03 01 03 00 01", "01 83 02"}, /* from the middle of a long value */
        {"01 03 FF FF 00 02", "01 83 02"},
        {"01 06 01 02 00 01", "01 86 02"}, /* half of a long value */
        {"01 06 02 01 00 01", "01 86 02"}, /* a monitor */
        {"01 03 01 00 00 00", "01 83 03"},
        {"01 03 01 00 00 7E", "01 83 03"},
        {"01 03 01 00 00", "01 83 03"},
        {"01 03", "01 83 03"},
        {"01 06 01 04 00 01 00", "01 86 03"},
        {"01 10 01 04 00 01", "01 90 03"},
        {"01 10 01 04 00 01 04 00 01", "01 90 03"},
        {"01 10 01 04 00 00 00", "01 90 03"},
        {"01 06 01 05 01 01", "01 86 03"}, /* more than a byte */
        {"01 06 01 00 00 02", "01 86 03"}, /* not a choice */
        {"01 06 01 14 00 64", "01 86 04"}, /* locked */
    };
    for (size_t i = 0; i < SVL_COUNT_OF(cases); i++) {
        check_reply(node, cases[i][0], cases[i][1]);
        struct svl_event why;
        assert_true(svl_events_take(&node->drive.events, &why));
        assert_false(svl_events_take(&node->drive.events, &why));
    }
}

static void a_block_is_written_whole_or_not_at_all(void **state)
{
    struct svl_node *node = *state;
    check_reply(node, "01 10 01 04 00 02 04 00 07 00 65", "01 90 03");
    check_reply(node, "01 10 01 04 00 04 08 00 07 00 01 00 00 00 00", "01 90 02");
    assert_int_equal(get(node, 0, "ramp"), 20);
}

static void a_model_that_walks_skips_the_gaps(void **state)
{
    struct svl_node *node = *state;
    struct svl_model walking = svl_model_twin;
    walking.modbus.walks = true;
    node->drive.dictionary.model = &walking;
    check_reply(node, "01 03 11 06 00 03", "01 03 06 00 00 42 48 00 00");
    check_reply(node, "01 03 12 06 00 02", "01 83 02");
}

static void a_broadcast_acts_and_nothing_but_its_own_frames_is_answered(void **state)
{
    struct svl_node *node = *state;
    check_reply(node, "00 06 01 04 00 07", "");
    check_reply(node, "00 06 07 77 00 07", "");
    check_reply(node, "00 03 01 04 00 01", "");
    check_reply(node, "02 06 01 04 00 08", "");
    check_reply(node, "01 83 02", "");
    check_reply(node, "01", "");
    assert_int_equal(get(node, 0, "ramp"), 7);
}

static void a_garbled_or_overlong_frame_does_nothing_and_the_next_is_answered(void **state)
{
    struct svl_node *node = *state;
    for (int bit = 0; bit < 64; bit++) {
        struct frame request = frame_of("01 06 01 04 00 07");
        request.bytes[bit / 8] ^= SVL_BIT(bit % 8);
        svl_modbus_rtu_receive(&node->drive.modbus, request.bytes, request.size);
        assert_int_equal(reply_of(node).size, 0);
    }
    const struct frame request = frame_of("01 06 01 04 00 07");
    svl_modbus_rtu_receive(&node->drive.modbus, request.bytes, request.size);
    svl_modbus_rtu_receive(&node->drive.modbus, request.bytes, sizeof request.bytes);
    assert_int_equal(reply_of(node).size, 0);
    check_reply(node, "01 03 01 04 00 01", "01 03 02 00 14");
}

static void any_frame_with_a_sound_crc_gets_a_sound_reply(void **state)
{
    struct svl_node *node = *state;
    const uint8_t functions[] = {SVL_MODBUS_READ, SVL_MODBUS_WRITE_ONE, SVL_MODBUS_WRITE_MANY};
    uint64_t seed = 1;
    for (int i = 0; i < 5000; i++) {
        const uint8_t count = (uint8_t)random_magnitude(&seed, 1, 124);
        struct frame request = {{1, functions[i % 3], (uint8_t)random_integer(&seed, 0, 2),
                                 (uint8_t)random_integer(&seed, 0, 22), 0, count, 2 * count},
                                functions[i % 3] == SVL_MODBUS_WRITE_MANY ? 7 + 2 * (size_t)count
                                                                          : 6};
        request.size = i % 7 == 0 ? (size_t)random_integer(&seed, 2, 254) : request.size;
        for (size_t at = 7; at < request.size; at++) {
            request.bytes[at] = (uint8_t)(random_magnitude(&seed, 1, 257) - 1);
        }
        seal(&request);
        svl_modbus_rtu_receive(&node->drive.modbus, request.bytes, request.size);
        const struct frame reply = reply_of(node);
        assert_in_range(reply.size, 5, SVL_MODBUS_MAX_FRAME_BYTES);
        assert_int_equal(reply.bytes[1] & ~SVL_MODBUS_EXCEPTION_FLAG, request.bytes[1]);
        assert_int_equal(svl_crc16_modbus(reply.bytes, reply.size), 0);
    }
}

static struct frame on_line(struct svl_machine *machine, int32_t baud, const char *text)
{
    const struct frame request = frame_of(text);
    struct frame reply;
    reply.size = svl_machine_modbus(machine, baud, request.bytes, request.size, reply.bytes);
    return reply;
}

static void on_one_line_stations_need_their_own_addresses_and_the_right_rate(void **state)
{
    (void)state;
    struct twin memories[2];
    struct svl_node nodes[2];
    const struct svl_rig rig = twin_rig();
    for (size_t i = 0; i < 2; i++) {
        svl_node_init(&nodes[i], &svl_model_twin, &rig, memories[i].memory, 1);
        svl_node_open(&nodes[i]);
    }
    struct svl_machine machine = {.nodes = nodes, .node_count = 2};
    const struct frame garbled = on_line(&machine, 0, "01 03 00 01 00 01");
    assert_true(garbled.size > 0 && svl_crc16_modbus(garbled.bytes, garbled.size) != 0);

    svl_node_preset(&nodes[1], entry_of("station", 0), 9);
    assert_true(svl_node_power_on(&nodes[1]));
    assert_memory_equal(on_line(&machine, 115200, "09 03 00 01 00 01").bytes,
                        frame_of("09 03 02 00 09").bytes, 7);
    assert_int_equal(on_line(&machine, 9600, "09 03 00 01 00 01").size, 0);
    assert_int_equal(take_events(&nodes[0], SVL_EVENT_MODBUS_WRONG_RATE), 0);
    assert_int_equal(take_events(&nodes[1], SVL_EVENT_MODBUS_WRONG_RATE), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        twin_test(values_of_each_type_are_written_and_read_back),
        twin_test(the_word_order_can_be_turned_round),
        twin_test(a_bad_request_gets_the_standards_exception),
        twin_test(a_block_is_written_whole_or_not_at_all),
        twin_test(a_model_that_walks_skips_the_gaps),
        twin_test(a_broadcast_acts_and_nothing_but_its_own_frames_is_answered),
        twin_test(a_garbled_or_overlong_frame_does_nothing_and_the_next_is_answered),
        twin_test(any_frame_with_a_sound_crc_gets_a_sound_reply),
        cmocka_unit_test(on_one_line_stations_need_their_own_addresses_and_the_right_rate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
