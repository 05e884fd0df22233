#include "host/params/meter.h"

#include <stdio.h>
#include <unistd.h>

#include "host/base/monotonic.h"

#define ERASE_LINE "\r\033[K"

static const int64_t PERIOD_NS = 100 * SVL_NS_PER_MS;

struct svl_meter svl_meter_open(void)
{
    return (struct svl_meter){.is_on_terminal = isatty(STDERR_FILENO) == 1};
}

void svl_meter_show(struct svl_meter *self, const char *job, size_t done, size_t all)
{
    if (done >= all) {
        svl_meter_clear(self);
    } else if (self->is_on_terminal && svl_monotonic_ns() >= self->due_ns) {
        (void)fprintf(stderr, ERASE_LINE "%s %zu of %zu", job, done, all);
        self->is_shown = true;
        self->due_ns = svl_monotonic_ns() + PERIOD_NS;
    }
}

void svl_meter_clear(struct svl_meter *self)
{
    if (self->is_shown) {
        (void)fputs(ERASE_LINE, stderr);
    }
    self->is_shown = false;
}
