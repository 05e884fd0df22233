#include "host/serve/clock.h"

#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"
#include "host/serve/instruments.h"

/* The step of real time, and the grain of the log's times. */
static const int64_t STEP_NS = SVL_NS_PER_MS;
/* How long the links wait, at most, while the machine catches up. */
static const int64_t SLICE_NS = SVL_NS_PER_MS;
/* A longer time between two turns of the loop is a stall. */
static const int64_t LONGEST_TURN_NS = 2 * SVL_NS_PER_MS;
/* Beyond this, making up for lost time would only keep the machine racing for long. */
static const int64_t LONGEST_BACKLOG_NS = 10 * SVL_NS_PER_S;

static int64_t machine_ns(const struct svl_clock *self)
{
    return svl_clock_tick(self) * SVL_TICK_NS;
}

static int64_t ticks_due(const struct svl_clock *self)
{
    return self->goal_ns / SVL_TICK_NS - svl_clock_tick(self);
}

void svl_clock_init(struct svl_clock *self, struct svl_assembly *assembly, struct svl_log *log,
                    struct svl_capture *capture, struct svl_clock_settings settings)
{
    *self = (struct svl_clock){
        .assembly = assembly,
        .log = log,
        .capture = capture,
        .settings = settings,
        .lateness = {.log = log,
                     .allowance_ns = settings.allowance_ns,
                     .drive_count = assembly->machine.node_count,
                     .threads = settings.threads},
    };
    svl_clock_log_events(self);
}

void svl_clock_start(struct svl_clock *self)
{
    self->origin_ns = svl_monotonic_ns();
    self->awake_ns = self->origin_ns;
}

void svl_clock_watch(const struct svl_clock *self, struct svl_watch *watch)
{
    if (ticks_due(self) > 0) {
        svl_watch_until(watch, 0);
    } else if (!self->settings.lockstep) {
        svl_watch_until(watch, self->origin_ns + machine_ns(self) + STEP_NS);
    }
}

static void follow_real_time(struct svl_clock *self, int64_t now_ns)
{
    const int64_t backlog_ns = now_ns - self->origin_ns - machine_ns(self);
    int64_t absent_ns = now_ns - self->awake_ns;
    self->awake_ns = now_ns;
    if (svl_lateness_is_late(&self->lateness, backlog_ns - STEP_NS)) {
        svl_lateness_note(&self->lateness, backlog_ns - STEP_NS,
                          (struct svl_progress){now_ns, machine_ns(self), svl_processor_ns()});
    }
    if (backlog_ns > LONGEST_BACKLOG_NS) {
        svl_log_at(self->log, svl_clock_time_s(self),
                   "gave up %.0f s of real time; the drives go on from where they were",
                   (double)backlog_ns / SVL_NS_PER_S);
        self->origin_ns += backlog_ns;
        absent_ns = 0;
    }
    /* A master that waits for our answer sends nothing meanwhile, and is not to blame for that. */
    if (absent_ns > LONGEST_TURN_NS) {
        svl_line_excuse(&self->assembly->machine, absent_ns);
        svl_can_bus_excuse(&self->assembly->machine, absent_ns);
    }
    self->goal_ns = now_ns - self->origin_ns;
}

int64_t svl_clock_arrival_ns(struct svl_clock *self, int64_t age_ns)
{
    const int64_t present_ns = self->assembly->machine.time_ns;
    if (self->settings.lockstep) {
        return present_ns;
    }
    follow_real_time(self, svl_monotonic_ns());
    return self->goal_ns - age_ns > present_ns ? self->goal_ns - age_ns : present_ns;
}

void svl_clock_follow_machine(struct svl_clock *self)
{
    if (ticks_due(self) < 0) {
        self->goal_ns = machine_ns(self);
    }
    svl_clock_log_events(self);
}

void svl_clock_run(struct svl_clock *self)
{
    struct svl_machine *machine = &self->assembly->machine;
    const int64_t start_ns = svl_monotonic_ns();
    if (!self->settings.lockstep) {
        follow_real_time(self, start_ns);
    }
    while (ticks_due(self) > 0) {
        const int64_t step_ticks = STEP_NS / SVL_TICK_NS;
        if (self->lateness.under_way) {
            svl_machine_forgive_silence(machine);
        } else if (!self->settings.lockstep && ticks_due(self) >= 2 * step_ticks) {
            svl_machine_discount_silent_ms(machine);
        }
        svl_machine_run(machine,
                        (uint64_t)(ticks_due(self) < step_ticks ? ticks_due(self) : step_ticks));
        svl_clock_log_events(self);
        if (svl_monotonic_ns() - start_ns > SLICE_NS) {
            return;
        }
    }
}

void svl_clock_log_events(struct svl_clock *self)
{
    svl_assembly_drain_events(self->assembly, self->log, svl_clock_time_s(self));
    if (self->instruments != NULL) {
        svl_instruments_tend(self->instruments, &self->assembly->machine, svl_clock_time_s(self));
    }
}

struct svl_moment svl_clock_step(struct svl_clock *self, int64_t duration_ns)
{
    self->goal_ns += duration_ns;
    return (struct svl_moment){.tick = self->goal_ns / SVL_TICK_NS};
}

bool svl_clock_is_stepping(const struct svl_clock *self)
{
    return self->settings.lockstep && ticks_due(self) > 0;
}

bool svl_clock_has_passed(const struct svl_clock *self, struct svl_moment moment)
{
    return svl_clock_tick(self) >= moment.tick && svl_monotonic_ns() >= moment.host_ns;
}

double svl_clock_time_s(const struct svl_clock *self)
{
    return (double)svl_clock_tick(self) / SVL_TICK_HZ;
}

void svl_clock_stop(const struct svl_clock *self)
{
    svl_lateness_sum_up(&self->lateness);
}
