#include "host/base/monotonic.h"
#include "host/links/vigil.h"
#include "tests/support/check.h"

static const int64_t US = 1000;

/* Two frames in each millisecond from 1 to 5 ms; the fourth pair is late. */
static struct svl_vigil after_five_cycles(void)
{
    struct svl_vigil vigil = {0};
    for (int64_t cycle = 1; cycle <= 5; cycle++) {
        const int64_t time_ns = cycle * SVL_NS_PER_MS + (cycle == 4 ? 300 * US : 0);
        svl_vigil_note(&vigil, time_ns);
        svl_vigil_note(&vigil, time_ns + 50 * US);
    }
    return vigil;
}

static void the_vigil_holds_the_next_frame_and_a_quarter_of_the_cycle(void **state)
{
    (void)state;
    const struct svl_vigil vigil = after_five_cycles();
    const int64_t begins_ns = svl_vigil_begins_ns(&vigil, 5100 * US);
    assert_in_range(begins_ns, 5750 * US, 5900 * US);
    assert_int_equal(svl_vigil_begins_ns(&vigil, 6000 * US), begins_ns);
    assert_int_equal(svl_vigil_begins_ns(&vigil, begins_ns + 250 * US), SVL_NEVER);
}

static void with_no_master_the_server_sleeps(void **state)
{
    (void)state;
    assert_int_equal(svl_vigil_begins_ns(&(struct svl_vigil){0}, 1), SVL_NEVER);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vigil_holds_the_next_frame_and_a_quarter_of_the_cycle),
        cmocka_unit_test(with_no_master_the_server_sleeps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
