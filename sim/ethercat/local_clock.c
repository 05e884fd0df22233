#include "sim/ethercat/local_clock.h"

enum {
    BILLION = 1000000000,

    /* Each step takes out these fractions of the error: a loop damped just about critically. */
    PHASE_DIVISOR = 4,
    RATE_DIVISOR = 64,
    /* Frames in a burst tell nothing about the rate; they count as if they were this far apart. */
    SHORTEST_INTERVAL_NS = 250000,

    FASTEST_SLEW_PPB = 750000,
    MOST_STEERING_PPB = 250000,
};

static int64_t parts_of(int64_t duration_ns, int32_t share_ppb)
{
    return duration_ns / BILLION * share_ppb + duration_ns % BILLION * share_ppb / BILLION;
}

static int64_t within(int64_t value, int64_t limit)
{
    return value > limit ? limit : value < -limit ? -limit : value;
}

static int32_t rate_error_ppb(const struct svl_local_clock *self)
{
    return self->crystal_ppb + self->steering_ppb;
}

uint64_t svl_local_clock_read(const struct svl_local_clock *self, int64_t time_ns)
{
    const int64_t elapsed_ns = time_ns - self->anchor_ns;
    return self->local_at_anchor_ns +
           (uint64_t)(elapsed_ns + parts_of(elapsed_ns, rate_error_ppb(self)));
}

int64_t svl_local_clock_duration_ns(const struct svl_local_clock *self, int64_t local_ns)
{
    const int64_t gain_ns = parts_of(local_ns, rate_error_ppb(self));
    return local_ns - gain_ns + parts_of(gain_ns, rate_error_ppb(self));
}

static void anchor(struct svl_local_clock *self, int64_t time_ns)
{
    self->local_at_anchor_ns = svl_local_clock_read(self, time_ns);
    self->anchor_ns = time_ns;
}

void svl_local_clock_steer(struct svl_local_clock *self, int64_t time_ns, int32_t ahead_ns)
{
    const int64_t interval_ns = time_ns - self->anchor_ns;
    if (interval_ns <= 0) {
        return;
    }
    anchor(self, time_ns);

    const int64_t wanted_ns = ahead_ns / PHASE_DIVISOR;
    const int64_t slew_ns = within(wanted_ns, parts_of(interval_ns, FASTEST_SLEW_PPB));
    self->local_at_anchor_ns -= (uint64_t)slew_ns;

    /* While the slew is at its limit, the error is one of phase, and would wind the rate up. */
    if (slew_ns == wanted_ns) {
        const int64_t span_ns =
            interval_ns > SHORTEST_INTERVAL_NS ? interval_ns : SHORTEST_INTERVAL_NS;
        const int64_t change_ppb = (int64_t)ahead_ns * (BILLION / RATE_DIVISOR) / span_ns;
        self->steering_ppb = (int32_t)within(self->steering_ppb - change_ppb, MOST_STEERING_PPB);
    }
}

void svl_local_clock_release(struct svl_local_clock *self, int64_t time_ns)
{
    anchor(self, time_ns);
    self->steering_ppb = 0;
}
