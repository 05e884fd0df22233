#include "sim/ethercat/lockstep.h"

#include "firmware/base/timebase.h"
#include "sim/machine.h"

enum {
    BEAT_LEAD_NS = SVL_TICK_NS / 2, /* from an exchange to its SYNC0 */
    SHORTEST_CYCLE_NS = SVL_TICK_NS,
    NOTICE_NS = 2 * SVL_TICKS_PER_MS * SVL_TICK_NS, /* a step of the bus, then one of the axis */
    LONGEST_LEAP_NS = 2000000000, /* a start further off is a master's mistake, and is waited for */

    /*
     * After this many requests to one drive with no exchange, the cyclic traffic counts as over. A
     * master in OP may read the whole dictionary between two cycles; below OP, many send one frame
     * and go on by SDO alone.
     */
    PATIENCE_IN_OP = 10000,
    PATIENCE_BELOW_OP = 16,
};

void svl_pacing_init(struct svl_pacing *self)
{
    *self = (struct svl_pacing){.beat_ns = SVL_NEVER};
}

static bool follows_present_activation(const struct svl_pacing *self, const struct svl_esc *esc)
{
    return svl_sync0_is_on(esc) && self->activation == esc->dc.sync.activations;
}

int64_t svl_pacing_beat(struct svl_pacing *self, const struct svl_esc *esc)
{
    const int64_t beat_ns = follows_present_activation(self, esc) ? self->beat_ns : SVL_NEVER;
    const int64_t cycle_ns = svl_sync0_cycle_ns(esc);
    if (beat_ns == SVL_NEVER || cycle_ns == 0) {
        self->beat_ns = SVL_NEVER;
    } else {
        self->beat_ns += ((esc->now_ns - beat_ns) / cycle_ns + 1) * cycle_ns;
    }
    return beat_ns;
}

/* The next cycle: how long it is, and when its SYNC0 comes. */
struct cycle {
    int64_t length_ns;
    int64_t beat_ns;
};

static struct cycle next_cycle(const struct svl_machine *machine)
{
    struct cycle cycle = {SVL_NEVER, machine->time_ns + BEAT_LEAD_NS};
    int64_t shortest_beating_ns = SVL_NEVER;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const struct svl_station *station = walk.station;
        const int64_t period_ns = svl_sync0_cycle_ns(&station->esc);
        if (!svl_sync0_is_on(&station->esc) || period_ns == 0) {
            continue;
        }
        cycle.length_ns = svl_earlier(cycle.length_ns, period_ns);
        /* A step of any length may have come in between; the cycle then finds its way back. */
        if (follows_present_activation(&station->pacing, &station->esc) &&
            station->pacing.beat_ns != SVL_NEVER && period_ns < shortest_beating_ns) {
            shortest_beating_ns = period_ns;
            cycle.beat_ns = station->pacing.beat_ns;
        }
    }
    cycle.length_ns = cycle.length_ns == SVL_NEVER ? machine->line.timing.cycle_ns
                                                   : svl_later(cycle.length_ns, SHORTEST_CYCLE_NS);
    return cycle;
}

/* Give every sync unit that has been started since the last exchange this beat as its first. */
static void run_on_to_starts(struct svl_machine *machine, struct cycle cycle)
{
    int64_t leap_ns = 0;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        struct svl_station *station = walk.station;
        const struct svl_sync_unit *sync = &station->esc.dc.sync;
        const int64_t wait_ns = sync->is_spent ? 0 : sync->sync0_due_ns - cycle.beat_ns;
        if (svl_sync0_is_on(&station->esc) && station->pacing.activation != sync->activations &&
            wait_ns <= LONGEST_LEAP_NS) {
            station->pacing.activation = sync->activations;
            station->pacing.beat_ns = cycle.beat_ns;
            svl_node_lock_to(walk.node, cycle.beat_ns);
            leap_ns = svl_later(leap_ns, wait_ns);
        }
    }
    for (struct svl_walk walk = {0}; leap_ns > 0 && svl_line_next(machine, &walk);) {
        svl_dc_leap(&walk.station->esc, leap_ns);
    }
}

static void run(struct svl_machine *machine, struct cycle cycle)
{
    svl_machine_run_until(machine, cycle.beat_ns - BEAT_LEAD_NS + cycle.length_ns);
}

static void run_exchange(struct svl_machine *machine)
{
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        walk.station->pacing.exchanged = 0;
    }
    const struct cycle cycle = next_cycle(machine);
    run_on_to_starts(machine, cycle);
    run(machine, cycle);
}

/* Who writes the buffers that set the pace: the master, unless no drive has any outputs. */
static enum svl_side pacing_side(const struct svl_machine *machine)
{
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        if (svl_sm_written_by(&walk.station->esc, SVL_SIDE_MASTER, false) != 0) {
            return SVL_SIDE_MASTER;
        }
    }
    return SVL_SIDE_APPLICATION;
}

/* Whether the frame brings the first request to a drive that has left OP since its last exchange.
 */
static bool asks_after_op(const struct svl_machine *machine, const struct svl_frame *frame)
{
    bool asks = false;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const struct svl_esc *esc = &walk.station->esc;
        if (walk.station->pacing.cyclic_state == SVL_AL_OP && svl_esc_state(esc) != SVL_AL_OP) {
            asks = asks || (svl_esc_foresee(esc, frame, (uint16_t)walk.position) &
                            svl_sm_written_by(esc, SVL_SIDE_MASTER, true)) != 0;
        }
    }
    return asks;
}

/* No real answer comes so fast that it shows the axis as it was before the drive left OP. */
static void let_axes_notice(struct svl_machine *machine)
{
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        walk.station->pacing.cyclic_state = 0;
    }
    svl_machine_run_until(machine, machine->time_ns + NOTICE_NS);
}

void svl_lockstep_expect(struct svl_machine *machine, const struct svl_frame *frame)
{
    if (asks_after_op(machine, frame) && !svl_lockstep_is_cyclic(machine)) {
        let_axes_notice(machine);
    }
    const enum svl_side side = pacing_side(machine);
    bool repeats = false;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const struct svl_esc *esc = &walk.station->esc;
        struct svl_pacing *pacing = &walk.station->pacing;
        pacing->coming = svl_esc_foresee(esc, frame, (uint16_t)walk.position) &
                         svl_sm_written_by(esc, side, false);
        repeats = repeats || (pacing->coming & pacing->exchanged) != 0;
    }
    if (repeats) {
        run_exchange(machine);
    }
}

/* Returns whether the frame has made the cycle's exchange complete. */
static bool note_exchange(struct svl_machine *machine)
{
    const enum svl_side side = pacing_side(machine);
    bool any = false;
    bool all = true;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const struct svl_esc *esc = &walk.station->esc;
        struct svl_pacing *pacing = &walk.station->pacing;
        if (pacing->coming != 0) {
            any = true;
            pacing->requests = 0;
            pacing->cyclic_state = (uint8_t)svl_esc_state(esc);
        }
        const unsigned wanted = svl_sm_written_by(esc, side, false);
        pacing->exchanged = (pacing->exchanged | pacing->coming) & wanted;
        pacing->coming = 0;
        all = all && pacing->exchanged == wanted;
    }
    return any && all;
}

static bool note_requests(struct svl_machine *machine)
{
    bool any = false;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const struct svl_esc *esc = &walk.station->esc;
        const unsigned mailboxes = svl_sm_written_by(esc, SVL_SIDE_MASTER, true);
        if ((esc->raised & mailboxes * SVL_AL_EVENT_SM0) != 0) {
            walk.station->pacing.requests++;
            any = true;
        }
    }
    return any;
}

void svl_lockstep_follow(struct svl_machine *machine)
{
    const bool requested = note_requests(machine);
    if (note_exchange(machine)) {
        run_exchange(machine);
    } else if (requested && !svl_lockstep_is_cyclic(machine)) {
        run(machine, next_cycle(machine));
    }
}

bool svl_lockstep_is_cyclic(const struct svl_machine *machine)
{
    /* A drive that has stepped down since its last exchange has left the traffic. */
    uint32_t patience = 0;
    uint32_t most_requests = 0;
    for (struct svl_walk walk = {0}; svl_line_next(machine, &walk);) {
        const struct svl_pacing *pacing = &walk.station->pacing;
        const enum svl_al_state state = svl_esc_state(&walk.station->esc);
        if (pacing->cyclic_state != 0 && state >= pacing->cyclic_state) {
            const uint32_t own = state == SVL_AL_OP ? PATIENCE_IN_OP : PATIENCE_BELOW_OP;
            patience = own > patience ? own : patience;
            most_requests = pacing->requests > most_requests ? pacing->requests : most_requests;
        }
    }
    return patience > 0 && most_requests <= patience;
}
