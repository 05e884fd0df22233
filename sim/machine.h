/* Drives that share a clock and their buses. The nodes are the caller's, and already powered on. */
#pragma once

#include "sim/can/bus.h"
#include "sim/ethercat/line.h"
#include "sim/node.h"

/* Takes the place of svl_nodes_run_until() for all of a machine's nodes, as on several threads. */
struct svl_runner {
    void *context;
    void (*run_until)(void *context, struct svl_machine *machine, int64_t time_ns);
};

struct svl_machine {
    struct svl_node *nodes;
    size_t node_count;
    int64_t time_ns; /* since the drives finished powering up */
    uint64_t ticks;  /* the same, in whole ticks of the nominal length */
    struct svl_line line;
    struct svl_can_bus can;
    struct svl_runner runner; /* optional */
};

void svl_machine_run(struct svl_machine *self, uint64_t ticks);

/* A time that has passed moves nothing. */
void svl_machine_run_until(struct svl_machine *self, int64_t time_ns);

/*
 * One whole frame on the Modbus line, sent at this rate; 0 stands for each drive's own. Returns the
 * size of the reply, or 0 for silence. Stations that answer together garble each other.
 */
size_t svl_machine_modbus(struct svl_machine *self, int32_t baud, const uint8_t *request,
                          size_t size, uint8_t reply[SVL_MODBUS_MAX_FRAME_BYTES]);

/* The host has run late by no fault of the master's: start the drives' link timeouts afresh. */
void svl_machine_forgive_silence(struct svl_machine *self);

/*
 * The host is making up a millisecond in which no request could be heard: take it off the drives'
 * link timeouts. Small delays are too common to start them afresh at each.
 */
void svl_machine_discount_silent_ms(struct svl_machine *self);
