#include "host/scenario/player.h"

#include "firmware/base/timebase.h"
#include "host/base/monotonic.h"
#include "host/scenario/step.h"

double svl_player_time_s(const struct svl_player *self)
{
    return (double)self->ticks / SVL_TICK_HZ;
}

struct svl_node *svl_player_node(const struct svl_player *self, size_t drive)
{
    return &self->scenario->assembly.machine.nodes[drive];
}

static void mark(struct svl_player *self, enum svl_mark_kind kind, int line, const char *text)
{
    if (self->audience.chronicle != NULL) {
        svl_chronicle_mark(self->audience.chronicle,
                           (struct svl_mark){kind, svl_player_time_s(self), line, text});
    }
}

static void mark_new_alarms(struct svl_player *self)
{
    const size_t drive_count = self->scenario->assembly.machine.node_count;
    for (size_t drive = 0; drive < drive_count; drive++) {
        const struct svl_alarm *alarm = svl_drive_alarm(&svl_player_node(self, drive)->drive);
        if (alarm != NULL && alarm != self->alarms[drive]) {
            struct svl_error line;
            svl_fail(&line, "%s %s", alarm->code, alarm->text);
            if (drive_count > 1) {
                svl_error_append(&line, " (drive %zu)", drive);
            }
            mark(self, SVL_MARK_ALARM, 0, line.message);
        }
        self->alarms[drive] = alarm;
    }
}

static bool is_sampled(const struct svl_player *self)
{
    return self->audience.trace != NULL || self->audience.chronicle != NULL;
}

static void sample(struct svl_player *self)
{
    const struct svl_scenario *scenario = self->scenario;
    const double time_s = svl_player_time_s(self);
    for (size_t i = 0; i < scenario->traced_count; i++) {
        self->values[i] = svl_gauge_read(&scenario->traced[i], &scenario->assembly);
        if (self->audience.chronicle != NULL) {
            svl_envelope_add(&self->audience.chronicle->envelopes[i],
                             (struct svl_point){time_s, self->values[i]});
        }
    }
    if (self->audience.trace != NULL) {
        svl_trace_row(self->audience.trace, time_s, self->values);
    }
}

static void take_events(struct svl_player *self)
{
    svl_assembly_drain_events(&self->scenario->assembly, self->audience.log,
                              svl_player_time_s(self));
    if (self->audience.chronicle != NULL) {
        mark_new_alarms(self);
    }
}

static void look(struct svl_player *self)
{
    take_events(self);
    if (is_sampled(self) && self->ticks % self->scenario->trace_period_ticks == 0) {
        sample(self);
    }
}

/* The sooner of a time and the next multiple of a period. */
static int64_t stop_before(int64_t time, int64_t now, int64_t period)
{
    const int64_t multiple = now - now % period + period;
    return multiple < time ? multiple : time;
}

void svl_player_advance(struct svl_player *self, int64_t ticks)
{
    take_events(self);
    for (const int64_t end = self->ticks + ticks; self->ticks < end;) {
        /* Each millisecond too, so that the log tells the time of an event. */
        int64_t stop = stop_before(end, self->ticks, SVL_TICKS_PER_MS);
        if (is_sampled(self)) {
            stop = stop_before(stop, self->ticks, self->scenario->trace_period_ticks);
        }
        svl_machine_run(&self->scenario->assembly.machine, (uint64_t)(stop - self->ticks));
        self->ticks = stop;
        look(self);
    }
}

static bool play_step(struct svl_player *self, const struct svl_step *step,
                      struct svl_error *failure)
{
    /* A wait changes nothing, and so needs no mark. */
    if (step->kind != &svl_step_wait) {
        mark(self, SVL_MARK_STEP, step->place.line, step->label);
    }
    const bool ok = step->kind->play(step, self, failure);
    take_events(self);
    if (!ok) {
        mark(self, SVL_MARK_FAILURE, step->place.line, "failed");
    }
    return ok;
}

void svl_play(struct svl_scenario *scenario, struct svl_audience audience,
              struct svl_outcome *outcome)
{
    const int64_t started_ns = svl_monotonic_ns();
    struct svl_player self = {
        .scenario = scenario,
        .audience = audience,
        .values = svl_arena_array(&scenario->arena, scenario->traced_count, sizeof(double)),
        .alarms = svl_arena_array(&scenario->arena, scenario->assembly.machine.node_count,
                                  sizeof(const struct svl_alarm *)),
    };
    if (audience.trace != NULL) {
        svl_trace_select(audience.trace, scenario);
    }
    svl_shelf_report(&scenario->assembly.shelf, audience.log);
    svl_assembly_power_up(&scenario->assembly);
    look(&self);

    *outcome = (struct svl_outcome){.name = scenario->name, .path = scenario->path, .passed = true};
    for (size_t i = 0; outcome->passed && i < scenario->step_count; i++) {
        outcome->passed = play_step(&self, &scenario->steps[i], &outcome->failure);
    }
    /* The plot runs to the very end, while the trace keeps its even spacing. */
    if (audience.chronicle != NULL && self.ticks % scenario->trace_period_ticks != 0) {
        self.audience.trace = NULL;
        sample(&self);
    }
    outcome->simulated_s = svl_player_time_s(&self);
    outcome->wall_s = (double)(svl_monotonic_ns() - started_ns) / SVL_NS_PER_S;
}
