#include "tests/support/check.h"

#include <stdio.h>
#include <string.h>

#include "host/base/monotonic.h"
#include "host/serve/lateness.h"

struct heard {
    char text[2048];
};

/* Three seconds in which 1000 drives keep this pace, with this share of a core. */
static struct heard run_at(double pace, double share, int64_t head_start_ns)
{
    FILE *file = tmpfile();
    struct svl_log log;
    svl_log_init(&log, fileno(file));
    struct svl_lateness lateness = {&log, 20 * SVL_NS_PER_MS, .drive_count = 1000, .threads = 256};
    for (int64_t host_ns = 0; host_ns < 3 * SVL_NS_PER_S; host_ns += SVL_NS_PER_MS) {
        const struct svl_progress now = {host_ns, (int64_t)(pace * (double)host_ns),
                                         (int64_t)(share * (double)host_ns)};
        const int64_t late_ns = head_start_ns + now.host_ns - now.machine_ns;
        if (svl_lateness_is_late(&lateness, late_ns)) {
            svl_lateness_note(&lateness, late_ns, now);
        }
    }
    struct heard heard = {0};
    assert_int_equal(fseek(file, 0, SEEK_SET), 0);
    (void)!fread(heard.text, 1, sizeof heard.text - 1, file);
    (void)fclose(file);
    return heard;
}

static void too_many_drives_are_told_with_the_number_that_fits(void **state)
{
    (void)state;
    /* The backlog passes 20 ms at 27 ms, and is 0.75 of 1027 ms a second later. */
    assert_non_null(strstr(run_at(0.25, 1.0, 0).text,
                           "the drives run at 25% of it, and are 770 ms behind; serve at most 200 "
                           "drives, or use --clock lockstep"));
}

static void a_crowded_core_is_not_blamed_on_the_drives(void **state)
{
    (void)state;
    assert_non_null(
        strstr(run_at(0.5, 0.2, 0).text, "gets only 20% of a core; end other programs"));
}

static void a_stall_that_is_being_made_up_gets_no_advice(void **state)
{
    (void)state;
    const struct heard heard = run_at(1.5, 1.0, SVL_NS_PER_S);
    assert_non_null(strstr(heard.text, "1000.0 ms behind real time; catching up"));
    assert_null(strstr(heard.text, "cannot be held"));
}

static void a_host_on_time_says_nothing(void **state)
{
    (void)state;
    assert_string_equal(run_at(1.0, 0.5, 19 * SVL_NS_PER_MS).text, "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(too_many_drives_are_told_with_the_number_that_fits),
        cmocka_unit_test(a_crowded_core_is_not_blamed_on_the_drives),
        cmocka_unit_test(a_stall_that_is_being_made_up_gets_no_advice),
        cmocka_unit_test(a_host_on_time_says_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
