#include "host/serve/lateness.h"

#include <inttypes.h>

#include "host/base/crew.h"
#include "host/base/monotonic.h"

static const int64_t CAUGHT_UP_NS = SVL_NS_PER_MS;
static const int64_t JUDGING_NS = SVL_NS_PER_S;
static const int64_t REPORT_PERIOD_NS = 10 * SVL_NS_PER_S;
/* Of a core, so that the links and the master get their turn. */
static const double SENSIBLE_LOAD = 0.8;

static double milliseconds(int64_t duration_ns)
{
    return (double)duration_ns / SVL_NS_PER_MS;
}

static double seconds(int64_t duration_ns)
{
    return (double)duration_ns / SVL_NS_PER_S;
}

/* `pace` is the machine's time over the host's, and `share` what we have had of our core. */
static void advise(const struct svl_lateness *self, double pace, double share,
                   struct svl_error *advice)
{
    const double fitting = SENSIBLE_LOAD * pace / share * (double)self->drive_count;
    if (fitting >= (double)self->drive_count) {
        (void)svl_fail(advice, "the server gets only %.0f%% of a core; end other programs",
                       100 * share);
    } else {
        (void)svl_fail(advice, "serve at most %.0f drives", fitting);
        if (self->threads < svl_core_count()) {
            svl_error_append(advice, ", add --threads %zu", svl_core_count());
        }
    }
    svl_error_append(advice, ", or use --clock lockstep");
}

static void judge_pace(struct svl_lateness *self, int64_t late_ns, struct svl_progress now)
{
    const double host_s = seconds(now.host_ns - self->since.host_ns);
    const double pace = seconds(now.machine_ns - self->since.machine_ns) / host_s;
    const double share = seconds(now.processor_ns - self->since.processor_ns) / host_s;
    self->since = now;
    if (pace < 1.0 && share > 0.0 && now.host_ns >= self->next_pace_told_ns) {
        self->next_pace_told_ns = now.host_ns + REPORT_PERIOD_NS;
        struct svl_error advice;
        advise(self, pace, share, &advice);
        svl_log_at(self->log, seconds(now.machine_ns),
                   "real time cannot be held: the drives run at %.0f%% of it, and are %.0f ms "
                   "behind; %s",
                   100 * pace, milliseconds(late_ns), advice.message);
    }
}

static void begin_stall(struct svl_lateness *self, int64_t late_ns, struct svl_progress now)
{
    self->stalls++;
    self->under_way = true;
    self->since = now;
    if (now.host_ns >= self->next_stall_told_ns) {
        self->next_stall_told_ns = now.host_ns + REPORT_PERIOD_NS;
        svl_log_at(self->log, seconds(now.machine_ns),
                   "the host is %.1f ms behind real time; catching up", milliseconds(late_ns));
    }
}

bool svl_lateness_is_late(struct svl_lateness *self, int64_t late_ns)
{
    const bool is_late = late_ns > self->allowance_ns;
    self->under_way = self->under_way && (is_late || late_ns > CAUGHT_UP_NS);
    return is_late;
}

void svl_lateness_note(struct svl_lateness *self, int64_t late_ns, struct svl_progress now)
{
    self->worst_ns = late_ns > self->worst_ns ? late_ns : self->worst_ns;
    if (!self->under_way) {
        begin_stall(self, late_ns, now);
    } else if (now.host_ns - self->since.host_ns >= JUDGING_NS) {
        judge_pace(self, late_ns, now);
    }
}

void svl_lateness_sum_up(const struct svl_lateness *self)
{
    if (self->stalls > 0) {
        svl_log_line(self->log, "stalls of the host beyond %g ms: %" PRIu64 ", the worst %.1f ms",
                     milliseconds(self->allowance_ns), self->stalls, milliseconds(self->worst_ns));
    }
}
