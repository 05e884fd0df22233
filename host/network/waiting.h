/* Waiting for a link, up to a deadline on the monotonic clock. */
#pragma once

#include <errno.h>
#include <poll.h>
#include <stdbool.h>

#include "host/base/monotonic.h"

static inline int64_t svl_deadline_in(int32_t milliseconds)
{
    return svl_monotonic_ns() + milliseconds * SVL_NS_PER_MS;
}

static inline void svl_pause_ns(int64_t pause_ns)
{
    nanosleep(&(struct timespec){pause_ns / SVL_NS_PER_S, pause_ns % SVL_NS_PER_S}, NULL);
}

/* False if nothing has come by then, and if the far end has gone. */
static inline bool svl_await_input(int descriptor, int64_t deadline_ns)
{
    for (int64_t left_ns; (left_ns = deadline_ns - svl_monotonic_ns()) > 0;) {
        struct pollfd wanted = {.fd = descriptor, .events = POLLIN};
        const int count = poll(&wanted, 1, (int)(left_ns / SVL_NS_PER_MS) + 1);
        if (count > 0 || (count < 0 && errno != EINTR)) {
            return (wanted.revents & POLLIN) != 0;
        }
    }
    return false;
}
