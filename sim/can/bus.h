/*
 * The CAN bus that a machine's drives share with its clients. One frame is on the wire at a time,
 * the lowest identifier first, and everybody but its sender hears it when it ends. In lock-step a
 * frame takes no time. A zeroed bus is closed.
 */
#pragma once

#include <stddef.h>

#include "firmware/base/can.h"
#include "firmware/base/canopen.h"

struct svl_machine;

enum {
    SVL_CAN_OFFERS = 64
};

struct svl_can_passage {
    struct svl_can_frame frame;
    int32_t bit_rate;
    const void *sender; /* a node, or whatever a client names itself by */
    int64_t time_ns;    /* when it was offered; once it is on the wire, when it ends */
};

struct svl_can_bus_setup {
    bool lockstep;
    int64_t cycle_ns;
    int64_t allowance_ns;
    void *context;
    void (*hear)(void *context, const struct svl_can_passage *passage);
};

static inline bool svl_can_rates_agree(int32_t rate, int32_t other)
{
    return rate == other || rate == SVL_ANY_BIT_RATE || other == SVL_ANY_BIT_RATE;
}

struct svl_can_bus {
    bool is_open;
    struct svl_can_bus_setup setup;
    struct svl_can_passage offers[SVL_CAN_OFFERS]; /* of the clients, the oldest first */
    size_t offer_count;
    struct svl_can_passage on_wire;
    int32_t last_rate; /* at which those send that detect it */
    bool is_busy;

    size_t requests_left; /* in lock-step, until SYNC no longer counts as running */
    int64_t borrowed_ns;  /* from the next cycle */
};

/* The drives that have CANopen join it, and boot. They must have powered up. */
void svl_can_bus_open(struct svl_machine *machine, struct svl_can_bus_setup setup);

/* That of the first drive that is on it. */
int32_t svl_can_bus_rate(const struct svl_machine *machine);

static inline bool svl_can_bus_has_room(const struct svl_can_bus *self)
{
    return self->offer_count < SVL_CAN_OFFERS;
}

/* A client's frame, for which there must be room. Its time must not be before the last one's. */
void svl_can_bus_offer(struct svl_machine *machine, const struct svl_can_passage *passage);

/* Whatever can happen on the bus with no time passing. */
void svl_can_bus_settle(struct svl_machine *machine);

/* When it next wants the machine to have run, or SVL_NEVER. */
int64_t svl_can_bus_next_ns(const struct svl_machine *machine);

/* How far the machine may run at a stretch, so that its drives meet in time. */
int64_t svl_can_bus_horizon_ns(const struct svl_machine *machine);

/* The host has been away for this long, and the masters are not to blame. */
void svl_can_bus_excuse(struct svl_machine *machine, int64_t duration_ns);
