#include "host/links/link.h"

#include <assert.h>

#include "host/base/monotonic.h"

void svl_watch_clear(struct svl_watch *self)
{
    self->count = 0;
    self->deadline_ns = SVL_NEVER;
}

void svl_watch_add(struct svl_watch *self, int descriptor, int events)
{
    if (descriptor >= 0) {
        assert(self->count < SVL_WATCH_DESCRIPTORS);
        self->descriptors[self->count++] = (struct pollfd){descriptor, (short)events, 0};
    }
}

void svl_watch_until(struct svl_watch *self, int64_t deadline_ns)
{
    if (deadline_ns < self->deadline_ns) {
        self->deadline_ns = deadline_ns;
    }
}

void svl_watch_wait(struct svl_watch *self)
{
    const int64_t now_ns = svl_monotonic_ns();
    const int64_t wait_ns = self->deadline_ns > now_ns ? self->deadline_ns - now_ns : 0;
    const struct timespec timeout = {wait_ns / SVL_NS_PER_S, wait_ns % SVL_NS_PER_S};
    /* An interrupted wait reports no events, and the next turn waits again. */
    (void)ppoll(self->descriptors, self->count, self->deadline_ns == SVL_NEVER ? NULL : &timeout,
                NULL);
}

int svl_watch_events(const struct svl_watch *self, int descriptor)
{
    for (size_t i = 0; i < self->count; i++) {
        if (self->descriptors[i].fd == descriptor) {
            return self->descriptors[i].revents;
        }
    }
    return 0;
}
