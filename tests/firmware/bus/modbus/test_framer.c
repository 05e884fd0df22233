#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "firmware/base/bytes.h"
#include "firmware/base/crc.h"
#include "firmware/bus/modbus/framer.h"

/* From the AIMotor manual. */
static const uint8_t READ[] = {0x01, 0x03, 0x0B, 0x00, 0x00, 0x01, 0x86, 0x2E};
static const uint8_t WRITE[] = {0x01, 0x10, 0x11, 0x0C, 0x00, 0x03, 0x06, 0x03,
                                0xE8, 0x00, 0x00, 0x00, 0xC8, 0x17, 0x31};

static const int64_t GAP_NS = 100 * SVL_NS_PER_MS;

struct line {
    struct svl_rtu_framer framer;
    int64_t now_ns;
};

static void hear(struct line *line, const uint8_t *bytes, size_t size)
{
    line->now_ns += GAP_NS;
    svl_rtu_framer_put(&line->framer, bytes, size, line->now_ns);
}

static struct svl_rtu_frame expect(struct line *line, enum svl_rtu_finding finding)
{
    struct svl_rtu_frame frame = {0};
    assert_int_equal(svl_rtu_framer_take(&line->framer, line->now_ns, &frame), finding);
    return frame;
}

static void expect_frame(struct line *line, const uint8_t *bytes, size_t size)
{
    const struct svl_rtu_frame frame = expect(line, SVL_RTU_FRAME);
    assert_int_equal(frame.size, size);
    assert_memory_equal(frame.bytes, bytes, size);
}

/* Takes all that there is, and checks the last of it. */
static void expect_last_frame(struct line *line, const uint8_t *bytes, size_t size)
{
    struct svl_rtu_frame frame = {0};
    enum svl_rtu_finding last = SVL_RTU_NOTHING;
    while (svl_rtu_framer_deadline(&line->framer) <= line->now_ns) {
        last = svl_rtu_framer_take(&line->framer, line->now_ns, &frame);
    }
    assert_int_equal(last, SVL_RTU_FRAME);
    assert_int_equal(frame.size, size);
    assert_memory_equal(frame.bytes, bytes, size);
}

static void seal(uint8_t *frame, size_t size)
{
    svl_put_le16(frame + size - 2, svl_crc16_modbus(frame, size - 2));
}

static void a_request_ends_with_its_last_byte_even_if_that_is_zero(void **state)
{
    (void)state;
    unsigned zero_endings = 0;
    for (uint16_t value = 0; value < 1024; value++) {
        uint8_t request[8] = {0x01, 0x06, 0x06, 0x05};
        svl_put_be16(request + 4, value);
        seal(request, sizeof request);
        zero_endings += request[7] == 0;
        struct line line = {0};
        for (size_t i = 0; i < sizeof request; i++) {
            expect(&line, SVL_RTU_NOTHING);
            hear(&line, request + i, 1);
        }
        expect_frame(&line, request, sizeof request);
    }
    assert_true(zero_endings > 0);
}

static void a_request_in_two_pieces_is_found_after_any_fragment(void **state)
{
    (void)state;
    for (size_t stale = 1; stale < sizeof WRITE; stale++) {
        for (size_t cut = 1; cut < sizeof READ; cut++) {
            struct line line = {0};
            hear(&line, WRITE, stale);
            hear(&line, READ, cut);
            expect(&line, SVL_RTU_NOTHING);
            hear(&line, READ + cut, sizeof READ - cut);
            expect(&line, SVL_RTU_FRAGMENT);
            expect_frame(&line, READ, sizeof READ);
        }
    }
}

static void data_that_look_like_a_request_stay_data(void **state)
{
    (void)state;
    uint8_t request[7 + sizeof READ + 2] = {0x01, 0x10, 0x11, 0x0C, 0x00, 0x04, 0x08};
    memcpy(request + 7, READ, sizeof READ);
    seal(request, sizeof request);
    struct line line = {0};
    hear(&line, request, sizeof request - 2);
    expect(&line, SVL_RTU_NOTHING);
    hear(&line, request + sizeof request - 2, 2);
    expect_frame(&line, request, sizeof request);
}

static void frames_in_one_read_are_parted_whatever_their_function_or_crc(void **state)
{
    (void)state;
    uint8_t unknown[5] = {0x01, 0x41, 0x07};
    seal(unknown, sizeof unknown);
    const uint8_t bad[] = {0x01, 0x03, 0x0B, 0x00, 0x00, 0x01, 0x86, 0x2F};
    uint8_t all[2 * sizeof unknown + 2 * sizeof bad + sizeof WRITE];
    uint8_t *end = mempcpy(all, unknown, sizeof unknown);
    end = mempcpy(end, unknown, sizeof unknown);
    end = mempcpy(end, bad, sizeof bad);
    end = mempcpy(end, WRITE, sizeof WRITE);
    memcpy(end, bad, sizeof bad);

    struct line line = {0};
    hear(&line, all, sizeof all);
    expect_frame(&line, unknown, sizeof unknown);
    expect_frame(&line, unknown, sizeof unknown);
    expect_frame(&line, bad, sizeof bad);
    expect_frame(&line, WRITE, sizeof WRITE);
    expect_frame(&line, bad, sizeof bad);
    expect(&line, SVL_RTU_NOTHING);
}

static void silence_ends_a_short_frame_and_drops_a_fragment(void **state)
{
    (void)state;
    uint8_t short_read[6] = {0x01, 0x03, 0x0B, 0x00};
    seal(short_read, sizeof short_read);
    struct line line = {0};
    hear(&line, short_read, sizeof short_read);
    expect(&line, SVL_RTU_NOTHING);
    line.now_ns += SVL_RTU_PATIENCE_NS;
    expect_frame(&line, short_read, sizeof short_read);

    hear(&line, READ, 6);
    line.now_ns += SVL_RTU_PATIENCE_NS;
    expect(&line, SVL_RTU_FRAGMENT);
    assert_true(svl_rtu_framer_deadline(&line.framer) == SVL_NEVER);
}

static void after_noise_the_next_request_is_found_at_once(void **state)
{
    (void)state;
    uint32_t seed = 1;
    for (int round = 0; round < 200; round++) {
        struct line line = {0};
        for (int burst = 0; burst < round % 16; burst++) {
            uint8_t noise[61];
            for (size_t i = 0; i < sizeof noise; i++) {
                seed = seed * 1664525U + 1013904223U;
                noise[i] = (uint8_t)(seed >> (round % 2 == 0 ? 24 : 27));
            }
            while (svl_rtu_framer_room(&line.framer) < sizeof noise + sizeof READ) {
                svl_rtu_framer_take(&line.framer, SVL_NEVER, &(struct svl_rtu_frame){0});
            }
            hear(&line, noise, sizeof noise);
        }
        hear(&line, READ, sizeof READ);
        expect_last_frame(&line, READ, sizeof READ);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_request_ends_with_its_last_byte_even_if_that_is_zero),
        cmocka_unit_test(a_request_in_two_pieces_is_found_after_any_fragment),
        cmocka_unit_test(data_that_look_like_a_request_stay_data),
        cmocka_unit_test(frames_in_one_read_are_parted_whatever_their_function_or_crc),
        cmocka_unit_test(silence_ends_a_short_frame_and_drops_a_fragment),
        cmocka_unit_test(after_noise_the_next_request_is_found_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
