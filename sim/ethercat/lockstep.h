/*
 * The lock-step clock of an EtherCAT line: which frames move the machine, and how far.
 *
 * A cycle runs once every output buffer has been written, or just before one is written again.
 * Without such traffic, a mailbox request runs one. Frames count as sent, whether or not a fault
 * lets them arrive, so that a drive which is cut off sees the time go by. When the traffic has
 * ended by a step down from OP, 2 ms pass ahead of the first request.
 *
 * Masters work SYNC0's start out from the wall clock, and the motion must not depend on that. So
 * the first exchange makes the chips' clocks leap to the start, while the physics stands, and from
 * then on the firmware gets its pulses at a fixed time after each exchange.
 */
#pragma once

#include "sim/ethercat/esc.h"

struct svl_machine;

/* What lock-step keeps for each drive. */
struct svl_pacing {
    int64_t beat_ns;      /* the next SYNC0 that the firmware gets, or SVL_NEVER */
    uint32_t activation;  /* of the sync unit, for which the beat was set */
    unsigned coming;      /* the SyncManagers that the present frame ends */
    unsigned exchanged;   /* and those ended since the last cycle */
    uint32_t requests;    /* to the mailbox, since the last exchange */
    uint8_t cyclic_state; /* the AL state at the last exchange; 0 with no traffic */
};

void svl_pacing_init(struct svl_pacing *self);

/* Take the beat that is due. Returns its time, or SVL_NEVER if SYNC0 has been switched off. */
int64_t svl_pacing_beat(struct svl_pacing *self, const struct svl_esc *esc);

/* Before a frame passes the chips. */
void svl_lockstep_expect(struct svl_machine *machine, const struct svl_frame *frame);

/* After it has passed, and the firmware has had its turn. */
void svl_lockstep_follow(struct svl_machine *machine);

bool svl_lockstep_is_cyclic(const struct svl_machine *machine);
