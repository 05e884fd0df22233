/*
 * How a master's CAN frames move time in lock-step. SYNC moves a cycle, and while SYNC runs nothing
 * else does. Without it, each request moves one, so that a polling loop gets somewhere.
 */
#pragma once

#include "sim/can/bus.h"

enum {
    /* SYNC has stopped running when so many requests for each drive have come without it. */
    SVL_REQUESTS_WITHOUT_SYNC = 200
};

/* Puts the frame on the bus, and returns how far the machine must run before the next one. */
int64_t svl_can_lockstep_pass(struct svl_machine *machine, const struct svl_can_passage *passage);
