#include "firmware/base/events.h"

#include <limits.h>

#include "tests/support/check.h"

static void a_full_ring_keeps_the_oldest_in_order_even_where_its_counters_wrap(void **state)
{
    (void)state;
    struct svl_events events = {.posted = UINT_MAX - 5, .taken = UINT_MAX - 5};
    for (int round = 1; round <= 2; round++) {
        for (int i = 0; i < SVL_EVENT_RING_SIZE + 3; i++) {
            svl_report((struct svl_reporter){&events, 1}, SVL_EVENT_HOMED, i);
        }
        struct svl_event event;
        for (int i = 0; i < SVL_EVENT_RING_SIZE; i++) {
            assert_true(svl_events_take(&events, &event));
            assert_true(event.code == SVL_EVENT_HOMED && event.axis == 1);
            assert_int_equal(event.argument[0], i);
        }
        assert_false(svl_events_take(&events, &event));
        assert_int_equal(events.dropped, 3 * round);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_full_ring_keeps_the_oldest_in_order_even_where_its_counters_wrap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
