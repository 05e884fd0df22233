#include <fcntl.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

#include "host/base/log.h"

struct piped_log {
    struct svl_log log;
    int ends[2];
    char text[2 * 65536];
};

static int open_log(void **state)
{
    struct piped_log *self = test_malloc(sizeof *self);
    assert_int_equal(pipe(self->ends), 0);
    fcntl(self->ends[0], F_SETFL, O_NONBLOCK);
    svl_log_init(&self->log, self->ends[1]);
    *state = self;
    return 0;
}

static int close_log(void **state)
{
    struct piped_log *self = *state;
    close(self->ends[0]);
    close(self->ends[1]);
    test_free(self);
    return 0;
}

static const char *drain(struct piped_log *self)
{
    const ssize_t size = read(self->ends[0], self->text, sizeof self->text - 1);
    self->text[size > 0 ? size : 0] = '\0';
    return self->text;
}

static void repeats_are_counted_even_when_they_alternate(void **state)
{
    struct piped_log *self = *state;
    for (int i = 0; i < 3; i++) {
        svl_log_at(&self->log, i, "a");
    }
    assert_string_equal(drain(self), "servoloom: [0.000 s] a\nservoloom: [1.000 s] a\n"
                                     "servoloom: [2.000 s] a (further repeats are counted)\n");
    for (int i = 0; i < 3; i++) {
        svl_log_line(&self->log, "b");
    }
    drain(self);
    for (int i = 0; i < 50; i++) {
        svl_log_at(&self->log, i, "a");
        svl_log_line(&self->log, "b");
    }
    svl_log_flush(&self->log);
    assert_string_equal(drain(self),
                        "servoloom: a (53 times in all)\nservoloom: b (53 times in all)\n");
}

static void text_cannot_start_a_line_of_its_own(void **state)
{
    struct piped_log *self = *state;
    svl_log_line(&self->log, "%s", "a\nb\033c");
    assert_string_equal(drain(self), "servoloom: a?b?c\n");
}

static void a_full_pipe_loses_lines_and_the_log_says_so_later(void **state)
{
    struct piped_log *self = *state;
    for (int i = 0; i < 1000; i++) {
        svl_log_line(&self->log, "%0500d", i);
    }
    drain(self);
    svl_log_line(&self->log, "again");
    assert_non_null(strstr(drain(self), "dropped while nothing read the log\nservoloom: again\n"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(repeats_are_counted_even_when_they_alternate, open_log,
                                        close_log),
        cmocka_unit_test_setup_teardown(text_cannot_start_a_line_of_its_own, open_log, close_log),
        cmocka_unit_test_setup_teardown(a_full_pipe_loses_lines_and_the_log_says_so_later, open_log,
                                        close_log),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
