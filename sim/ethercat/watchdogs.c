#include "sim/ethercat/watchdogs.h"

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    BASE_STEP_NS = 40,
    DIVIDER_BIAS = 2,
    DIVIDER_FOR_100_US = 2498,
    STEPS_AT_RESET = 1000,
};

/* 0 for a watchdog that is off. */
static int64_t timeout_ns(const struct svl_esc *esc, uint16_t time_register)
{
    const int64_t divider = svl_get_le16(&esc->memory[SVL_ESC_WATCHDOG_DIVIDER]);
    return (divider + DIVIDER_BIAS) * BASE_STEP_NS * svl_get_le16(&esc->memory[time_register]);
}

void svl_watchdogs_reset(struct svl_esc *esc)
{
    svl_put_le16(&esc->memory[SVL_ESC_WATCHDOG_DIVIDER], DIVIDER_FOR_100_US);
    svl_put_le16(&esc->memory[SVL_ESC_PDI_WATCHDOG_TIME], STEPS_AT_RESET);
    svl_put_le16(&esc->memory[SVL_ESC_WATCHDOG_TIME], STEPS_AT_RESET);
    esc->watchdogs = (struct svl_watchdogs){
        .outputs_ns = SVL_NEVER,
        .application_ns = esc->now_ns,
        .application_timeout_ns = timeout_ns(esc, SVL_ESC_PDI_WATCHDOG_TIME),
        .allowance_ns = esc->watchdogs.allowance_ns,
    };
}

void svl_watchdogs_excuse(struct svl_esc *esc, int64_t late_ns)
{
    struct svl_watchdogs *self = &esc->watchdogs;
    self->excused_ns += late_ns;
    self->deaf_until_ns = svl_later(self->deaf_until_ns, esc->now_ns) + late_ns;
}

void svl_watchdogs_note_outputs(struct svl_esc *esc, int64_t time_ns, bool triggers)
{
    /* The answer to outputs that came during a stall has had to wait for its end. */
    struct svl_watchdogs *self = &esc->watchdogs;
    self->excused_ns = svl_later(self->deaf_until_ns - time_ns, 0);
    if (triggers) {
        self->outputs_ns = time_ns;
        svl_esc_review_timers(esc);
    }
}

bool svl_watchdogs_hear_application(struct svl_esc *esc)
{
    struct svl_watchdogs *self = &esc->watchdogs;
    const bool expired = self->application_timeout_ns > 0 &&
                         esc->now_ns - self->application_ns > self->application_timeout_ns;
    if (expired && !self->application_expired) {
        svl_esc_count(esc, SVL_ESC_PDI_WATCHDOG_EXPIRIES);
    }
    self->application_expired = expired;
    return !expired;
}

void svl_watchdogs_note_application(struct svl_esc *esc)
{
    svl_watchdogs_hear_application(esc);
    esc->watchdogs.application_ns = esc->now_ns;
    esc->watchdogs.application_expired = false;
}

int64_t svl_watchdogs_advance(struct svl_esc *esc)
{
    struct svl_watchdogs *self = &esc->watchdogs;
    const int64_t set_ns = timeout_ns(esc, SVL_ESC_WATCHDOG_TIME);
    if (self->outputs_ns == SVL_NEVER || set_ns == 0) {
        return SVL_NEVER;
    }
    const int64_t due_ns =
        self->outputs_ns + svl_later(set_ns, self->allowance_ns) + self->excused_ns;
    if (esc->now_ns < due_ns) {
        return due_ns;
    }
    self->outputs_ns = SVL_NEVER;
    svl_esc_count(esc, SVL_ESC_WATCHDOG_EXPIRIES);
    svl_esc_set_al_event(esc, SVL_AL_EVENT_WATCHDOG, true);
    return SVL_NEVER;
}

bool svl_watchdogs_access(struct svl_esc *esc, struct svl_esc_access access)
{
    svl_esc_copy(esc, access);
    esc->watchdogs.application_timeout_ns = timeout_ns(esc, SVL_ESC_PDI_WATCHDOG_TIME);
    svl_esc_review_timers(esc);
    return true;
}

bool svl_watchdogs_access_status(struct svl_esc *esc, struct svl_esc_access access)
{
    const bool expired =
        esc->watchdogs.outputs_ns == SVL_NEVER && timeout_ns(esc, SVL_ESC_WATCHDOG_TIME) > 0;
    esc->memory[SVL_ESC_WATCHDOG_STATUS] = expired ? 0 : SVL_WATCHDOG_RUNS;
    svl_esc_copy(esc, access);
    if (access.side == SVL_SIDE_APPLICATION) {
        svl_esc_set_al_event(esc, SVL_AL_EVENT_WATCHDOG, false);
    }
    return true;
}

bool svl_watchdogs_access_counters(struct svl_esc *esc, struct svl_esc_access access)
{
    svl_watchdogs_hear_application(esc);
    if (access.from != NULL) {
        svl_put_le16(&esc->memory[SVL_ESC_WATCHDOG_EXPIRIES], 0);
    } else {
        svl_esc_copy(esc, access);
    }
    return true;
}
