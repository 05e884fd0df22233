/* A frame that is shown only to the drives that it maps fares as if it had passed them all. */
#include <string.h>

#include "host/bench/inner_line.h"
#include "host/bench/startup.h"
#include "host/network/datagram.h"
#include "tests/support/check.h"

enum {
    DRIVES = 6,
    LOST = -1,
};

static int start(void **state)
{
    static struct svl_inner_line line;
    struct svl_error error;
    assert_true(svl_inner_line_open(&line, DRIVES, &error));
    assert_true(svl_line_start_up(&line.cable, DRIVES, &error));
    *state = &line;
    return 0;
}

static int stop(void **state)
{
    svl_inner_line_close(*state);
    return 0;
}

/* Returns the working counter, to which each drive that is mapped adds 3. */
static int exchange(struct svl_inner_line *line, uint32_t first_drive, size_t drives)
{
    struct svl_ethernet_frame frame;
    svl_datagrams_begin(&frame);
    const size_t size = drives * SVL_LINE_DRIVE_BYTES;
    const uint8_t *data =
        svl_datagrams_add(&frame, SVL_LRW, first_drive * SVL_LINE_DRIVE_BYTES, size);
    return line->cable.exchange(line->cable.context, &frame, 1)
               ? (int)svl_working_counter(data, size)
               : LOST;
}

static void a_frame_passes_only_the_drives_that_it_maps(void **state)
{
    struct svl_inner_line *line = *state;
    assert_int_equal(exchange(line, 2, 2), 6);
    assert_int_equal(line->assembly.machine.line.passed.first, 2);
    assert_int_equal(line->assembly.machine.line.passed.end, 4);
    assert_int_equal(exchange(line, DRIVES, 2), 0);
}

static void a_drive_that_is_mapped_anew_is_found_there(void **state)
{
    struct svl_inner_line *line = *state;
    assert_int_equal(exchange(line, 100, 1), 0);
    struct svl_ethernet_frame frame;
    svl_datagrams_begin(&frame);
    svl_put_le32(svl_datagrams_add(&frame, SVL_APWR, svl_positional_address(4, SVL_ESC_FMMUS), 4),
                 100 * SVL_LINE_DRIVE_BYTES);
    assert_true(line->cable.exchange(line->cable.context, &frame, 1));
    assert_int_equal(exchange(line, 100, 1), 2); /* its outputs alone */
}

static void a_fault_ahead_of_the_mapped_drives_still_acts(void **state)
{
    struct svl_inner_line *line = *state;
    struct svl_machine *machine = &line->assembly.machine;
    assert_int_equal(exchange(line, 4, 2), 6);
    svl_line_lose_frames(machine, 1, 1);
    assert_int_equal(exchange(line, 4, 2), LOST);
    assert_int_equal(exchange(line, 4, 2), 6);
    svl_line_set_link_down(machine, 1, true);
    assert_int_equal(exchange(line, 4, 2), 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(a_frame_passes_only_the_drives_that_it_maps, start, stop),
        cmocka_unit_test_setup_teardown(a_drive_that_is_mapped_anew_is_found_there, start, stop),
        cmocka_unit_test_setup_teardown(a_fault_ahead_of_the_mapped_drives_still_acts, start, stop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
