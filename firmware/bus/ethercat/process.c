#include "firmware/bus/ethercat/process.h"

#include "firmware/base/maths.h"
#include "firmware/bus/ethercat/registers.h"
#include "firmware/dictionary/commands.h"

enum {
    FIRST_PULSE_TIMEOUT_MS = 5000,
    LONGEST_MEASURED_PERIODS = 100 * SVL_PERIODS_PER_MS, /* more is a pause, not a cycle */
    CYCLES_WITHOUT_PULSE = 2,
};

static bool has_output_bytes(const struct svl_process *self)
{
    return self->plans[SVL_RX].bits > 0;
}

static bool outputs_wait(const struct svl_process *self)
{
    const uint32_t events = svl_register_read(&self->port, SVL_ESC_AL_EVENT, 2);
    return (events & SVL_AL_EVENT_SM0 << SVL_SM_OUTPUTS) != 0;
}

static void write_inputs(struct svl_process *self)
{
    const struct svl_pdo_plan *plan = &self->plans[SVL_TX];
    if (plan->bits > 0) {
        uint8_t bytes[SVL_MAX_PROCESS_BYTES];
        svl_pdo_pack(plan, self->dictionary, bytes);
        self->port.write(self->port.context, self->dictionary->model->ethercat.inputs_address,
                         bytes, svl_pdo_plan_bytes(plan));
    }
    self->inputs_are_new = true;
}

static void switch_buffers(struct svl_process *self, uint8_t control)
{
    svl_sm_control(&self->port, SVL_SM_OUTPUTS, control);
    svl_sm_control(&self->port, SVL_SM_INPUTS, control);
}

void svl_process_start(struct svl_process *self, struct svl_timing timing)
{
    switch_buffers(self, 0);
    self->has_had_outputs = false;
    self->outputs_are_new = false;
    self->periods_since_outputs = LONGEST_MEASURED_PERIODS + 1;
    self->punctuality =
        (struct svl_punctuality){.allowance_periods = self->punctuality.allowance_periods};
    write_inputs(self);
    svl_process_retime(self, timing);
}

void svl_process_stop(struct svl_process *self)
{
    self->runs = false;
    svl_process_use_outputs(self, false);
    switch_buffers(self, SVL_SM_PDI_DEACTIVATE);
}

void svl_process_retime(struct svl_process *self, struct svl_timing timing)
{
    self->runs = false;
    self->timing = timing;
    self->periods_per_cycle =
        timing.cycle_ns != 0 ? timing.cycle_ns / SVL_PERIOD_NS : SVL_PERIODS_PER_MS;
    self->periods_since_event = 0;
    self->has_pulse = false;
    self->is_pulsing = false;
    self->phase_error_ns = 0;
    self->meter = (struct svl_cycle_meter){0};
    self->runs = true;
}

void svl_process_use_outputs(struct svl_process *self, bool use)
{
    if (use) {
        self->punctuality.error_count = 0;
        self->punctuality.missed_in_a_row = 0;
    }
    self->uses_outputs = use;
    self->has_trouble = false;
    self->has_had_outputs = false;
}

bool svl_process_has_outputs(const struct svl_process *self)
{
    return !has_output_bytes(self) || outputs_wait(self) || self->has_had_outputs;
}

bool svl_process_is_starved(const struct svl_process *self)
{
    return has_output_bytes(self) &&
           self->periods_since_outputs > self->punctuality.allowance_periods &&
           (svl_register_read(&self->port, SVL_ESC_WATCHDOG_STATUS, 1) & SVL_WATCHDOG_RUNS) == 0;
}

static void give_up(struct svl_process *self, enum svl_al_reason reason, int32_t found,
                    int32_t wanted)
{
    self->uses_outputs = false;
    self->trouble = (struct svl_objection){reason, .found = found, .wanted = wanted};
    self->has_trouble = true;
}

static void count_up(uint32_t *periods)
{
    *periods += *periods < UINT32_MAX;
}

static bool fetch_outputs(struct svl_process *self)
{
    count_up(&self->periods_since_outputs);
    if (!has_output_bytes(self) || !outputs_wait(self)) {
        return false;
    }
    self->port.read(self->port.context, self->dictionary->model->ethercat.outputs_address,
                    self->outputs, svl_pdo_plan_bytes(&self->plans[SVL_RX]));
    if (self->timing.cycle_ns == 0 && self->periods_since_outputs <= LONGEST_MEASURED_PERIODS) {
        self->periods_per_cycle =
            svl_cycle_meter_add(&self->meter, (uint16_t)self->periods_since_outputs);
    }
    self->periods_since_outputs = 0;
    self->outputs_are_new = true;
    self->has_had_outputs = true;
    return true;
}

/* In SafeOP a master may still stop SYNC0 and start it again. */
static void watch_sync0(struct svl_process *self, float timeout_s)
{
    const uint32_t timeout_periods = timeout_s > 0.0f
                                         ? (uint32_t)svl_round(timeout_s * SVL_POSITION_HZ)
                                         : CYCLES_WITHOUT_PULSE * self->periods_per_cycle;
    const uint32_t patience_periods = self->is_pulsing
                                          ? timeout_periods + self->punctuality.allowance_periods
                                          : FIRST_PULSE_TIMEOUT_MS * SVL_PERIODS_PER_MS;
    if (self->periods_since_event <= patience_periods) {
        return;
    }
    if (self->uses_outputs) {
        give_up(self, self->is_pulsing ? SVL_AL_SYNC0_STOPPED : SVL_AL_NO_SYNC0,
                FIRST_PULSE_TIMEOUT_MS, 0);
    }
    self->is_pulsing = false;
    self->periods_since_event = 0;
}

static struct svl_process_news begin_cycle(struct svl_process *self, int32_t sync_error_limit)
{
    const bool missed = has_output_bytes(self) && !self->outputs_are_new;
    self->outputs_are_new = false;
    self->periods_since_event = 0;
    if (!self->uses_outputs) {
        return (struct svl_process_news){0};
    }
    if (!svl_punctuality_step(&self->punctuality, missed, self->periods_per_cycle, sync_error_limit,
                              self->dictionary->events)) {
        give_up(self, SVL_AL_FRAMES_MISSED, (int32_t)self->punctuality.missed_in_a_row,
                sync_error_limit);
    } else if (!missed) {
        svl_commands_end_hold(self->dictionary);
        svl_pdo_unpack(&self->plans[SVL_RX], self->dictionary, self->outputs);
    }
    return (struct svl_process_news){.began = true, .missed = missed};
}

/*
 * For the period that comes next. Without SYNC0 nobody knows when the next frame comes, so they are
 * at most a millisecond old.
 */
static bool inputs_are_due(const struct svl_process *self)
{
    const uint32_t cycle = self->periods_per_cycle;
    const uint32_t left = cycle - 1 - (self->periods_since_event + 1) % cycle;
    return self->is_pulsing ? left == 0 : left % SVL_PERIODS_PER_MS == 0;
}

static struct svl_process_news step_period(struct svl_process *self,
                                           const struct svl_bus_settings *settings)
{
    const bool arrived = fetch_outputs(self);
    const bool is_event = self->timing.has_sync0 ? self->has_pulse : arrived;
    self->has_pulse = false;
    count_up(&self->periods_since_event);

    struct svl_process_news news = {0};
    if (is_event) {
        self->is_pulsing = self->timing.has_sync0;
        self->owes_inputs = !self->inputs_are_new;
        self->inputs_are_new = false;
        news = begin_cycle(self, settings->sync_error_limit);
    } else if (self->timing.has_sync0) {
        watch_sync0(self, settings->sync0_timeout_s);
    }
    return news;
}

struct svl_process_news svl_process_tick(struct svl_process *self, uint32_t tick,
                                         const struct svl_sample *sample,
                                         const struct svl_bus_settings *settings)
{
    struct svl_process_news news = {0};
    if (!atomic_load_explicit(&self->runs, memory_order_relaxed)) {
        return news;
    }
    if (sample->sync0 && self->timing.has_sync0) {
        self->has_pulse = true;
        self->phase_error_ns = svl_phase_error_ns(tick, sample->sync0_age_ns);
    }
    if (tick % SVL_TICKS_PER_PERIOD == 0) {
        news = step_period(self, settings);
    }
    news.trim_ns = svl_phase_trim_ns(self->phase_error_ns);
    self->phase_error_ns -= news.trim_ns;
    return news;
}

void svl_process_report(struct svl_process *self)
{
    if (!atomic_load_explicit(&self->runs, memory_order_relaxed)) {
        return;
    }
    const bool are_due = inputs_are_due(self);
    if (are_due || self->owes_inputs) {
        write_inputs(self);
        self->inputs_are_new = are_due;
        self->owes_inputs = false;
    }
}
