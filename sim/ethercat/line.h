/*
 * The EtherCAT line of a machine: those of its drives that have a slave controller, in their order.
 *
 * A host opens the line once. For each frame it calls svl_line_pass(), sends what comes back, and
 * then calls svl_line_settle(). In lock-step both may move the machine's time.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/ethercat/reach.h"

struct svl_machine;
struct svl_node;
struct svl_station;

struct svl_line_timing {
    bool lockstep;
    int64_t cycle_ns;     /* in lock-step, where the master sets none */
    int64_t allowance_ns; /* in real time, the gap in the outputs that trips nothing */
};

struct svl_line {
    struct svl_line_timing timing;
    int64_t frame_ns;       /* when the latest frame arrived */
    struct svl_span passed; /* the drives that it may have changed */
    struct svl_reach reach;
};

/* Where a walk along the line has got to. All zero is ahead of the first drive. */
struct svl_walk {
    struct svl_node *node;
    struct svl_station *station;
    size_t position;
};

enum svl_frame_fate {
    SVL_FRAME_RETURNED,
    SVL_FRAME_FOREIGN,   /* not EtherCAT */
    SVL_FRAME_MALFORMED, /* its datagrams do not fit it; counted by the chips, and dropped */
    SVL_FRAME_LOST,      /* to a fault that was injected */
};

/* Go on to the next drive that has a slave controller. False at the end. */
bool svl_line_next(const struct svl_machine *machine, struct svl_walk *walk);

/* Returns how many drives are on the line. */
size_t svl_line_open(struct svl_machine *machine, struct svl_line_timing timing);

/*
 * One Ethernet frame without its check sequence, answered in walk from the chips' memory. It
 * arrives at this machine time, which may be ahead of the physics; lock-step ignores the time.
 */
enum svl_frame_fate svl_line_pass(struct svl_machine *machine, int64_t time_ns, uint8_t *frame,
                                  size_t size);

/* What follows from the last frame, returned or not: the firmware's turn, and lock-step's cycle. */
void svl_line_settle(struct svl_machine *machine);

/*
 * The host has been deaf for this much longer, by no fault of the master's. Call it before the
 * machine catches up: that much of the present silence then counts against no watchdog.
 */
void svl_line_excuse(struct svl_machine *machine, int64_t late_ns);

/* In lock-step: whether process data paces the machine, so that other requests must not. */
bool svl_line_is_cyclic(const struct svl_machine *machine);

/* Faults of the cable ahead of a drive. False if that drive is not on the line. */
bool svl_line_set_link_down(struct svl_machine *machine, size_t drive, bool down);
bool svl_line_lose_frames(struct svl_machine *machine, size_t drive, uint32_t count);
