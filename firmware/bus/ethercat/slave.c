#include "firmware/bus/ethercat/slave.h"

#include <string.h>

#include "firmware/bus/ethercat/counters.h"
#include "firmware/bus/ethercat/registers.h"
#include "firmware/bus/ethercat/setup.h"
#include "firmware/bus/ethercat/timing_objects.h"

enum {
    COUNTERS_PERIOD_MS = 32,
    OUTPUTS_TIMEOUT_MS = 4000,
};

static const struct svl_objection SOUND = {.reason = SVL_AL_SOUND};

static const struct svl_model *model_of(const struct svl_slave *self)
{
    return self->server.dictionary->model;
}

static void report(const struct svl_slave *self, enum svl_event_code code, int32_t first,
                   int32_t second, int32_t third)
{
    svl_events_post(self->server.dictionary->events,
                    (struct svl_event){code, 0, {first, second, third}});
}

static unsigned bit_of(enum svl_cause cause)
{
    return cause != SVL_CAUSE_NONE ? 1u << (cause - SVL_CAUSE_BUS_LEFT_OP) : 0;
}

static void publish(struct svl_slave *self)
{
    const uint16_t code = svl_objection_code(model_of(self), self->error);
    svl_register_write(&self->port, SVL_ESC_AL_STATUS_CODE, 2, code);
    svl_register_write(&self->port, SVL_ESC_AL_STATUS, 2,
                       self->state | (self->error.reason ? SVL_AL_ERROR : 0));
    self->standing_causes = bit_of(svl_objection_cause(self->error)) |
                            (self->has_lost_link ? bit_of(SVL_CAUSE_BUS_LINK_LOST) : 0) |
                            (self->has_bad_sii ? bit_of(SVL_CAUSE_BUS_BAD_SII) : 0);
}

static void enter(struct svl_slave *self, enum svl_al_state state)
{
    self->awaits_outputs = false;
    if (state == self->state) {
        return;
    }
    if (self->state == SVL_AL_OP) {
        svl_process_use_outputs(&self->process, false);
        if (!svl_model_has_fault_for(model_of(self), svl_objection_cause(self->error))) {
            self->fresh_causes |= bit_of(SVL_CAUSE_BUS_LEFT_OP);
        }
    }
    if (state < SVL_AL_SAFEOP) {
        svl_process_stop(&self->process);
    }
    if (state < SVL_AL_PREOP) {
        svl_mailboxes_stop(&self->port);
    }
    self->state = state;
    report(self, SVL_EVENT_AL_STATE, state, 0, 0);
}

/* Raises the error, and falls to `state` if that is lower. No error leaves a slave in OP. */
static void object(struct svl_slave *self, struct svl_objection objection, enum svl_al_state state)
{
    self->error = objection;
    self->last_code = svl_objection_code(model_of(self), objection);
    self->fresh_causes |= bit_of(svl_objection_cause(objection));
    report(self, SVL_EVENT_AL_ERROR, (int32_t)(objection.sync_manager << 8 | objection.reason),
           objection.found, objection.wanted);
    if (self->last_code == model_of(self)->ethercat.al.to_preop) {
        state = SVL_AL_PREOP;
    }
    self->falls += state < self->state;
    enter(self, state < self->state ? state : self->state);
    publish(self);
}

static struct svl_timing requested_timing(const struct svl_slave *self)
{
    return svl_setup_timing(&self->port, &self->server.dictionary->drive.bus);
}

static struct svl_objection follow_timing(struct svl_slave *self, struct svl_timing timing)
{
    const struct svl_timing *present = &self->process.timing;
    if (timing.has_sync0 == present->has_sync0 && timing.cycle_ns == present->cycle_ns) {
        return SOUND;
    }
    const struct svl_objection objection =
        svl_setup_check_timing(&self->port, self->server.dictionary, timing);
    if (!objection.reason) {
        svl_process_retime(&self->process, timing);
        svl_show_timing(&self->process);
    }
    return objection;
}

static struct svl_objection init_to_preop(struct svl_slave *self)
{
    const struct svl_objection objection = svl_setup_check_mailboxes(&self->port, model_of(self));
    if (!objection.reason) {
        svl_mailboxes_start(&self->mailbox, self->port, self->letters, self->server);
        self->station_address =
            (uint16_t)svl_register_read(&self->port, SVL_ESC_STATION_ADDRESS, 2);
        self->station_alias = (uint16_t)svl_register_read(&self->port, SVL_ESC_STATION_ALIAS, 2);
        enter(self, SVL_AL_PREOP);
    }
    return objection;
}

static struct svl_objection preop_to_safeop(struct svl_slave *self)
{
    const struct svl_timing timing = requested_timing(self);
    struct svl_objection objection = svl_setup_plan(&self->process);
    if (!objection.reason) {
        objection = svl_setup_check_buffers(&self->process);
    }
    if (!objection.reason) {
        objection = svl_setup_check_timing(&self->port, self->server.dictionary, timing);
    }
    if (!objection.reason) {
        svl_process_start(&self->process, timing);
        svl_show_timing(&self->process);
        enter(self, SVL_AL_SAFEOP);
    }
    return objection;
}

static bool is_starved(const struct svl_slave *self)
{
    return svl_process_is_starved(&self->process) && svl_setup_watchdog_us(&self->port) != 0;
}

static bool try_op(struct svl_slave *self)
{
    if (!svl_process_has_outputs(&self->process) || is_starved(self)) {
        return false;
    }
    svl_process_use_outputs(&self->process, true);
    enter(self, SVL_AL_OP);
    return true;
}

static struct svl_objection safeop_to_op(struct svl_slave *self, uint32_t now_ms)
{
    const struct svl_objection objection = follow_timing(self, requested_timing(self));
    if (!objection.reason && !try_op(self) && !self->awaits_outputs) {
        self->awaits_outputs = true;
        self->op_requested_ms = now_ms;
        report(self, SVL_EVENT_OP_WAITS, 0, 0, 0);
    }
    return objection;
}

static struct svl_objection change_state(struct svl_slave *self, unsigned wanted, uint32_t now_ms)
{
    const enum svl_al_state state = self->state;
    if (wanted == SVL_AL_BOOT && state == SVL_AL_INIT) {
        return (struct svl_objection){.reason = SVL_AL_NO_BOOT};
    }
    if (wanted == 0 || (wanted > SVL_AL_SAFEOP && wanted != SVL_AL_OP)) {
        return (struct svl_objection){SVL_AL_NO_SUCH_STATE, .found = (int32_t)wanted};
    }
    if (wanted != SVL_AL_BOOT && wanted <= state) {
        enter(self, wanted);
        return SOUND;
    }
    if (wanted != 2 * state) { /* each state's number is twice that of the one below */
        return (struct svl_objection){SVL_AL_NO_SUCH_CHANGE, .found = (int32_t)wanted,
                                      .wanted = state};
    }
    if (wanted == SVL_AL_OP) {
        return safeop_to_op(self, now_ms);
    }
    return wanted == SVL_AL_PREOP ? init_to_preop(self) : preop_to_safeop(self);
}

static void serve_request(struct svl_slave *self, uint32_t now_ms)
{
    const uint32_t control = svl_register_read(&self->port, SVL_ESC_AL_CONTROL, 2);
    const unsigned wanted = control & SVL_AL_STATE_MASK;
    if ((control & SVL_AL_ERROR) != 0 || wanted == SVL_AL_INIT) {
        self->error = SOUND;
    } else if (self->error.reason && wanted > self->state) {
        if (control != self->ignored_control) {
            report(self, SVL_EVENT_AL_UNACKNOWLEDGED, (int32_t)wanted,
                   svl_objection_code(model_of(self), self->error), 0);
        }
        self->ignored_control = control;
        return;
    }
    self->ignored_control = 0;
    const struct svl_objection objection = change_state(self, wanted, now_ms);
    if (objection.reason) {
        object(self, objection, SVL_AL_SAFEOP);
    } else {
        publish(self);
    }
}

static void recheck_sync_managers(struct svl_slave *self)
{
    uint8_t registers[SVL_SM_USED * SVL_SM_REGISTER_BYTES]; /* reading them clears the event */
    self->port.read(self->port.context, SVL_ESC_SYNC_MANAGERS, registers, sizeof registers);
    if (svl_slave_has_mailbox(self)) {
        const struct svl_objection objection =
            svl_setup_check_mailboxes(&self->port, model_of(self));
        if (objection.reason) {
            object(self, objection, SVL_AL_INIT);
        }
    }
    if (svl_slave_is_cyclic(self)) {
        const struct svl_objection objection = svl_setup_check_buffers(&self->process);
        if (objection.reason) {
            object(self, objection, SVL_AL_PREOP);
        }
    }
}

static struct svl_objection supervise_cycle(struct svl_slave *self, uint32_t now_ms)
{
    if (self->process.has_trouble) {
        return self->process.trouble;
    }
    /* Missed cycles that go on for the watchdog's time were no slip of timing: the master is gone.
     */
    const bool is_watched = self->state == SVL_AL_OP || self->error.reason == SVL_AL_FRAMES_MISSED;
    if (is_watched && is_starved(self)) {
        return (struct svl_objection){SVL_AL_WATCHDOG,
                                      .found = (int32_t)svl_setup_watchdog_us(&self->port)};
    }
    if (self->awaits_outputs && try_op(self)) {
        publish(self);
    }
    if (self->awaits_outputs && now_ms - self->op_requested_ms >= OUTPUTS_TIMEOUT_MS) {
        return (struct svl_objection){SVL_AL_NO_OUTPUTS, .found = OUTPUTS_TIMEOUT_MS};
    }
    /* Many masters activate SYNC0 only once they are in SafeOP. */
    const struct svl_timing timing = requested_timing(self);
    return timing.has_sync0 && !self->error.reason ? follow_timing(self, timing) : SOUND;
}

static void watch_link(struct svl_slave *self)
{
    if (self->state != SVL_AL_OP && !self->has_lost_link) {
        return;
    }
    const bool lost =
        (svl_register_read(&self->port, SVL_ESC_DL_STATUS, 2) & SVL_DL_LINK_PORT0) == 0;
    if (lost != self->has_lost_link) {
        self->has_lost_link = lost;
        self->fresh_causes |= lost ? bit_of(SVL_CAUSE_BUS_LINK_LOST) : 0;
        publish(self);
    }
}

static void watch_sii(struct svl_slave *self)
{
    const bool bad = (svl_register_read(&self->port, SVL_ESC_EEPROM_CONTROL, 2) &
                      SVL_EEPROM_CHECKSUM_ERROR) != 0;
    if (bad != self->has_bad_sii) {
        self->has_bad_sii = bad;
        publish(self);
    }
}

static void give_alias(struct svl_slave *self)
{
    const uint16_t alias = (uint16_t)self->server.dictionary->drive.bus.station_alias;
    if (alias != 0 && alias != self->station_alias) {
        self->station_alias = alias;
        svl_register_write(&self->port, SVL_ESC_STATION_ALIAS, 2, alias);
    }
}

void svl_slave_init(struct svl_slave *self, struct svl_esc_port port, uint8_t *letters,
                    struct svl_sdo_server server)
{
    memset(self, 0, sizeof *self);
    self->port = port;
    self->letters = letters;
    self->server = server;
    self->process.port = port;
    self->process.dictionary = server.dictionary;
    self->state = SVL_AL_INIT;
    svl_process_stop(&self->process);
    svl_mailboxes_stop(&port);
    publish(self);
}

void svl_slave_poll(struct svl_slave *self, uint32_t now_ms)
{
    const uint32_t events = svl_register_read(&self->port, SVL_ESC_AL_EVENT, 2);
    if ((events & SVL_AL_EVENT_CONTROL) != 0) {
        serve_request(self, now_ms);
    }
    if ((events & SVL_AL_EVENT_SM_ACTIVATION) != 0) {
        recheck_sync_managers(self);
    }
    watch_link(self);
    give_alias(self);
    if ((events & SVL_AL_EVENT_SM0) != 0 || now_ms % COUNTERS_PERIOD_MS == 0) {
        self->link_errors = svl_read_link_errors(&self->port);
        watch_sii(self);
    }
    if (svl_slave_is_cyclic(self)) {
        svl_pdo_apply_settings(&self->process.plans[SVL_RX], self->server.dictionary);
        const struct svl_objection objection = supervise_cycle(self, now_ms);
        if (objection.reason) {
            object(self, objection, SVL_AL_SAFEOP);
        }
    }
    if (svl_slave_has_mailbox(self)) {
        if (svl_slave_is_cyclic(self) && (events & SVL_AL_EVENT_SM0) != 0) {
            svl_show_timing(&self->process); /* the request may be for the measured cycle */
        }
        svl_mailboxes_poll(&self->mailbox);
    }
}

void svl_slave_give_up(struct svl_slave *self, uint16_t code)
{
    if (code != 0 && self->state != SVL_AL_INIT) {
        object(self, (struct svl_objection){SVL_AL_BY_MODEL, .found = code}, SVL_AL_INIT);
    }
}

bool svl_slave_has_just_left_op(const struct svl_slave *self)
{
    return (self->fresh_causes & bit_of(SVL_CAUSE_BUS_LEFT_OP)) != 0;
}

uint64_t svl_slave_take_causes(struct svl_slave *self)
{
    const unsigned fresh = self->fresh_causes != 0 ? atomic_exchange(&self->fresh_causes, 0) : 0;
    return (uint64_t)(fresh | self->standing_causes)
           << (SVL_CAUSE_BUS_LEFT_OP - SVL_FIRST_DRIVE_CAUSE);
}
