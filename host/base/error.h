/*
 * How the host reports bad input: a function fills a struct svl_error and returns false.
 *
 * A message is one line for the user, with no full stop. It names the cause, and the cure if there
 * is one. A message too long for the buffer is cut.
 */
#pragma once

#include <stdbool.h>

/* Where a value came from: a file and a line, or an option such as "--set" and line 0. */
struct svl_place {
    const char *source; /* NULL: nowhere in particular */
    int line;
};

struct svl_error {
    char message[1024];
};

/* Replaces the message with "SOURCE:LINE: text". The arguments may point into the old one. */
void svl_error_set(struct svl_error *self, struct svl_place place, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

void svl_error_append(struct svl_error *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

static inline bool svl_failed(void)
{
    return false;
}

/* For `return svl_fail(error, "...")`. Macros, so that analysers see that the result is false. */
#define svl_fail_at(error, place, ...) (svl_error_set(error, place, __VA_ARGS__), svl_failed())
#define svl_fail(error, ...) svl_fail_at(error, (struct svl_place){0}, __VA_ARGS__)

/* Puts the place in front of a message that has none, and returns false. */
static inline bool svl_error_locate(struct svl_error *self, struct svl_place place)
{
    return svl_fail_at(self, place, "%s", self->message);
}
