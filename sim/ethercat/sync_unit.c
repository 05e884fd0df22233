#include "sim/ethercat/sync_unit.h"

#include "firmware/base/bytes.h"
#include "sim/ethercat/esc.h"

enum {
    ASSIGNED_TO_APPLICATION = 1u << 0,
    SYNC0_RAISES_EVENT = 1u << 3, /* in the configuration, which has four bits for each pulse */
    CONFIGURATION_BITS = 4,
    PULSE_KINDS = 2,
};

static const int64_t WRAP_NS = INT64_C(1) << 32;
/* Years away, and still safe to add to a machine time. */
static const int64_t HORIZON_NS = INT64_C(1) << 60;

void svl_sync_reset(struct svl_esc *esc)
{
    esc->dc.sync = (struct svl_sync_unit){.sync0_due_ns = SVL_NEVER,
                                          .sync1_due_ns = SVL_NEVER,
                                          .activations = esc->dc.sync.activations};
}

uint32_t svl_sync0_cycle_ns(const struct svl_esc *esc)
{
    return svl_get_le32(&esc->memory[SVL_ESC_SYNC0_CYCLE]);
}

static bool is_on(const struct svl_esc *esc, unsigned kind)
{
    return esc->dc.sync.is_active &&
           (esc->memory[SVL_ESC_SYNC_ACTIVATION] & SVL_SYNC_SYNC0 << kind) != 0;
}

bool svl_sync0_is_on(const struct svl_esc *esc)
{
    return is_on(esc, 0);
}

/* How far the system time has to go to the next pulse; negative if it is past it. */
static int64_t distance_ns(const struct svl_esc *esc, int64_t time_ns)
{
    const uint64_t difference = esc->dc.sync.next_ns - svl_dc_system_time(esc, time_ns);
    return esc->design.wide_clock ? (int64_t)difference : (int32_t)difference;
}

static void schedule(struct svl_esc *esc, int64_t time_ns, int64_t ahead_ns)
{
    const bool in_sight = ahead_ns > -HORIZON_NS && ahead_ns < HORIZON_NS;
    esc->dc.sync.sync0_due_ns =
        in_sight ? time_ns + svl_local_clock_duration_ns(&esc->dc.clock, ahead_ns) : SVL_NEVER;
    svl_esc_review_timers(esc);
}

/* Wait for the system time to come to the next pulse from where it is now. */
static void arm(struct svl_esc *esc, int64_t time_ns, int64_t grace_ns)
{
    const int64_t ahead_ns = distance_ns(esc, time_ns);
    if (ahead_ns > -grace_ns) {
        schedule(esc, time_ns, ahead_ns);
    } else if (esc->design.wide_clock) {
        esc->dc.sync.sync0_due_ns = SVL_NEVER;
    } else {
        schedule(esc, time_ns, ahead_ns + WRAP_NS);
    }
}

void svl_sync_follow_clock(struct svl_esc *esc)
{
    /* Measured at the pulse itself, the error is small, however many wraps away that is. */
    const int64_t due_ns = esc->dc.sync.sync0_due_ns;
    if (due_ns != SVL_NEVER) {
        schedule(esc, due_ns, distance_ns(esc, due_ns));
    }
}

void svl_sync_follow_jump(struct svl_esc *esc)
{
    /* From the application's time, so that a pulse which it has yet to get is not taken for lost.
     */
    if (esc->dc.sync.is_active && !esc->dc.sync.is_spent) {
        arm(esc, esc->now_ns, 0);
    }
}

void svl_sync_follow_leap(struct svl_esc *esc, int64_t leap_ns)
{
    struct svl_sync_unit *self = &esc->dc.sync;
    if (!self->is_active) {
        self->grace_ns += leap_ns;
    } else if (self->sync0_due_ns != SVL_NEVER) {
        self->sync0_due_ns -= leap_ns;
        svl_esc_review_timers(esc);
    }
}

/* Only a pulse of length 0 is held in the status register, until the application reads it. */
static void pulse(struct svl_esc *esc, unsigned kind)
{
    esc->memory[SVL_ESC_SYNC_PENDING] &= ~(1u << kind);
    if (is_on(esc, kind) && svl_get_le16(&esc->memory[SVL_ESC_SYNC_PULSE_LENGTH]) == 0) {
        const unsigned configuration =
            esc->memory[SVL_ESC_SYNC_CONFIGURATION] >> (CONFIGURATION_BITS * kind);
        esc->memory[SVL_ESC_SYNC0_STATUS + kind] = 1;
        svl_esc_set_al_event(esc, SVL_AL_EVENT_SYNC0 << kind,
                             (configuration & SYNC0_RAISES_EVENT) != 0);
    }
}

/* SYNC1 comes its own cycle time after a SYNC0, and no later SYNC0 starts that afresh. */
static void start_sync1(struct svl_esc *esc, int64_t sync0_ns)
{
    struct svl_sync_unit *self = &esc->dc.sync;
    if (is_on(esc, 1) && self->sync1_due_ns == SVL_NEVER) {
        const uint32_t delay_ns = svl_get_le32(&esc->memory[SVL_ESC_SYNC1_CYCLE]);
        self->sync1_due_ns = sync0_ns + svl_local_clock_duration_ns(&esc->dc.clock, delay_ns);
        svl_put_le64(&esc->memory[SVL_ESC_SYNC1_NEXT], self->next_ns + delay_ns);
    }
}

/* Of the pulses that are due, all but the last are skipped: nobody could tell them apart. */
static int64_t give_sync0(struct svl_esc *esc, int64_t time_ns)
{
    struct svl_sync_unit *self = &esc->dc.sync;
    const int64_t cycle_ns = svl_sync0_cycle_ns(esc);
    const int64_t late_ns = time_ns - self->sync0_due_ns;
    const int64_t skipped_ns = cycle_ns > 0 ? late_ns - late_ns % cycle_ns : 0;
    const int64_t pulse_ns = self->sync0_due_ns + skipped_ns;
    self->next_ns += (uint64_t)skipped_ns;
    pulse(esc, 0);
    start_sync1(esc, pulse_ns);

    self->next_ns += (uint64_t)cycle_ns;
    self->is_spent = cycle_ns == 0;
    self->sync0_due_ns = self->is_spent ? SVL_NEVER : pulse_ns + cycle_ns;
    svl_sync_follow_clock(esc);
    return is_on(esc, 0) ? pulse_ns : SVL_NEVER;
}

int64_t svl_sync_advance(struct svl_esc *esc, int64_t time_ns)
{
    struct svl_sync_unit *self = &esc->dc.sync;
    const int64_t pulse_ns = self->sync0_due_ns <= time_ns ? give_sync0(esc, time_ns) : SVL_NEVER;
    if (self->sync1_due_ns <= time_ns) {
        self->sync1_due_ns = SVL_NEVER;
        pulse(esc, 1);
    }
    return pulse_ns;
}

int64_t svl_sync_next_event_ns(const struct svl_sync_unit *self)
{
    return svl_earlier(self->sync0_due_ns, self->sync1_due_ns);
}

/* The master assigns the unit to one side, and only that one may write. */
static bool is_allowed(const struct svl_esc *esc, struct svl_esc_access access)
{
    const bool given = (esc->memory[SVL_ESC_CYCLIC_UNIT_CONTROL] & ASSIGNED_TO_APPLICATION) != 0;
    return access.from == NULL || given == (access.side == SVL_SIDE_APPLICATION);
}

bool svl_sync_access_settings(struct svl_esc *esc, struct svl_esc_access access)
{
    if (!is_allowed(esc, access)) {
        return false;
    }
    svl_esc_copy(esc, access);
    return true;
}

bool svl_sync_access_start(struct svl_esc *esc, struct svl_esc_access access)
{
    struct svl_sync_unit *self = &esc->dc.sync;
    uint8_t *shown = &esc->memory[SVL_ESC_SYNC0_START];
    const bool shows_next = access.from == NULL && self->is_active;
    svl_put_le64(shown, shows_next ? self->next_ns : self->start_ns);
    const bool taken = is_allowed(esc, access) && svl_dc_access_time(esc, access);
    if (!shows_next) {
        self->start_ns = svl_get_le64(shown);
    }
    return taken;
}

bool svl_sync_access_status(struct svl_esc *esc, struct svl_esc_access access)
{
    svl_esc_copy(esc, access);
    for (unsigned kind = 0; kind < PULSE_KINDS && access.side == SVL_SIDE_APPLICATION; kind++) {
        if (svl_esc_access_covers(access, SVL_ESC_SYNC0_STATUS + kind)) {
            esc->memory[SVL_ESC_SYNC0_STATUS + kind] = 0;
            svl_esc_set_al_event(esc, SVL_AL_EVENT_SYNC0 << kind, false);
        }
    }
    return true;
}

void svl_sync_finish_write(struct svl_esc *esc, enum svl_side side)
{
    struct svl_sync_unit *self = &esc->dc.sync;
    const bool wanted = (esc->memory[SVL_ESC_SYNC_ACTIVATION] & SVL_SYNC_CYCLIC) != 0;
    if (wanted == self->is_active) {
        return;
    }
    const int64_t grace_ns = self->grace_ns;
    *self = (struct svl_sync_unit){.start_ns = self->start_ns,
                                   .next_ns = self->start_ns,
                                   .sync0_due_ns = SVL_NEVER,
                                   .sync1_due_ns = SVL_NEVER,
                                   .activations = self->activations + (wanted ? 1 : 0),
                                   .is_active = wanted};
    esc->memory[SVL_ESC_SYNC_PENDING] = (is_on(esc, 0) ? 1 : 0) | (is_on(esc, 1) ? 2 : 0);
    if (wanted) {
        arm(esc, side == SVL_SIDE_MASTER ? esc->passage.arrival_ns : esc->now_ns, grace_ns);
    }
}
