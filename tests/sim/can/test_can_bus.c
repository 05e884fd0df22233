/* The bus in real time. The drives listen at 500 kbit/s, so a bit takes 2 us. */
#include <linux/can.h>
#include <sys/socket.h>
#include <unistd.h>

#include "host/links/socketcan.h"
#include "sim/can/wire.h"
#include "tests/support/can_stand.h"

/* Such a frame has 34 dominant bits in a row, since its CRC is 0 too: 6 of them are stuffed. */
static void a_frame_of_zeros_has_a_stuff_bit_after_every_five(void **state)
{
    (void)state;
    assert_int_equal(svl_can_frame_bits(&(struct svl_can_frame){0}), 47 + 6);
}

static void the_lower_identifier_wins_and_each_frame_takes_its_time(void **state)
{
    (void)state;
    struct stand *stand = open_stand(2, false);
    run_ms(stand, 2);
    put(stand, 0, "0100");
    run_ms(stand, 2);
    const size_t first = stand->count;
    put(stand, 0x80, "");
    run_ms(stand, 2);
    static const uint32_t ORDER[] = {0x381, 0x382, 0x481, 0x482};
    assert_int_equal(stand->count - first, 4);
    for (size_t i = 1; i < 4; i++) {
        const struct svl_can_passage *heard = &stand->heard[first + i];
        assert_int_equal(heard->frame.id, ORDER[i]);
        /* Six bytes make 95 bits, and at most 20 stuff bits. */
        assert_in_range(heard->time_ns - heard[-1].time_ns, 95 * 2000, 115 * 2000);
    }
}

static void controlwords_with_no_time_between_are_each_seen(void **state)
{
    (void)state;
    struct stand *stand = open_stand(1, true);
    put(stand, 0, "0100");
    run_ms(stand, 1);
    put(stand, 0x201, "0600");
    put(stand, 0x201, "0700");
    run_ms(stand, 1);
    assert_int_equal(get(stand, 0x604100) & 0x6F, 0x23);
}

static void socketcan_carries_the_kernels_frames_both_ways(void **state)
{
    (void)state;
    struct stand *stand = open_stand(1, true);
    static struct svl_log log;
    struct svl_capture capture = {0};
    struct svl_clock clock;
    struct svl_can_hub hub;
    struct svl_server_link link;
    int ends[2];
    svl_log_init(&log, STDERR_FILENO);
    svl_clock_init(&clock, &stand->assembly, &log, &capture,
                   (struct svl_clock_settings){.lockstep = true});
    svl_can_hub_open(&hub, &link, &clock);
    assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK, 0, ends), 0);
    assert_true(svl_socketcan_link_adopt(&link, ends[0], "pair", &hub, &(struct svl_error){0}));

    struct can_frame raw = {.can_id = 0x701 | CAN_RTR_FLAG, .len = 1};
    assert_int_equal(write(ends[1], &raw, sizeof raw), sizeof raw);
    struct svl_watch watch;
    svl_watch_clear(&watch);
    link.watch(link.context, &watch);
    svl_watch_wait(&watch);
    link.serve(link.context, &watch);
    assert_int_equal(read(ends[1], &raw, sizeof raw), sizeof raw);
    assert_int_equal(raw.can_id, 0x701);
    assert_int_equal(raw.data[0], 0x7F);
    link.close(link.context);
    close(ends[1]);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_frame_of_zeros_has_a_stuff_bit_after_every_five),
        cmocka_unit_test(the_lower_identifier_wins_and_each_frame_takes_its_time),
        cmocka_unit_test(controlwords_with_no_time_between_are_each_seen),
        cmocka_unit_test(socketcan_carries_the_kernels_frames_both_ways),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
