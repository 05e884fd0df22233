#include "sim/can/bus.h"

#include <string.h>

#include "firmware/base/timebase.h"
#include "sim/can/wire.h"
#include "sim/machine.h"

enum {
    NS_PER_S = 1000000000,
    USUAL_RATE = 500000,
    STRETCH_NS = NS_PER_S / SVL_POSITION_HZ,
    /* Drives whose PDOs set each other off would never let a bus that takes no time rest. */
    MOST_FRAMES_AT_ONCE = 4096,
};

static int32_t rate_of(const struct svl_node *node)
{
    return node->drive.settings->canopen.bit_rate;
}

void svl_can_bus_open(struct svl_machine *machine, struct svl_can_bus_setup setup)
{
    machine->can = (struct svl_can_bus){.is_open = true, .setup = setup, .last_rate = USUAL_RATE};
    const struct svl_can_timing timing = {
        .allowance_us = setup.lockstep ? 0 : (uint32_t)(setup.allowance_ns / SVL_NS_PER_US),
        .is_lockstep = setup.lockstep,
    };
    for (size_t i = 0; i < machine->node_count; i++) {
        if (machine->nodes[i].model->canopen.present) {
            svl_node_attach_can(&machine->nodes[i], timing);
        }
    }
    svl_can_bus_settle(machine);
}

int32_t svl_can_bus_rate(const struct svl_machine *machine)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        if (machine->nodes[i].can.is_attached) {
            return rate_of(&machine->nodes[i]);
        }
    }
    return rate_of(machine->nodes);
}

void svl_can_bus_offer(struct svl_machine *machine, const struct svl_can_passage *passage)
{
    machine->can.offers[machine->can.offer_count++] = *passage;
    svl_can_bus_settle(machine);
}

/* With its cable off, a controller finds out only when nobody acknowledges a frame. */
static const struct svl_can_frame *next_frame_of(struct svl_node *node)
{
    if (!node->can.is_attached) {
        return NULL;
    }
    struct svl_can_node *slave = &node->drive.canopen->node;
    slave->bus_lost = node->can.link_down && (slave->bus_lost || slave->outbox.count > 0);
    if (node->can.link_down) {
        slave->outbox.count = 0;
    }
    return svl_can_queue_at(&slave->outbox, 0);
}

static void take_from_node(struct svl_can_bus *self, struct svl_node *node)
{
    struct svl_canopen *canopen = node->drive.canopen;
    self->on_wire = (struct svl_can_passage){.bit_rate = rate_of(node), .sender = node};
    svl_can_queue_take(&canopen->node.outbox, &self->on_wire.frame);
    if (canopen->node.outbox.count == 0) {
        svl_node_poll(node);
    }
}

static void take_offer(struct svl_can_bus *self)
{
    self->on_wire = self->offers[0];
    memmove(self->offers, self->offers + 1, --self->offer_count * sizeof *self->offers);
}

static void arbitrate(struct svl_machine *machine)
{
    struct svl_can_bus *self = &machine->can;
    const bool has_offer = self->offer_count > 0 && self->offers->time_ns <= machine->time_ns;
    const struct svl_can_frame *best = has_offer ? &self->offers->frame : NULL;
    struct svl_node *winner = NULL;
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_can_frame *frame = next_frame_of(&machine->nodes[i]);
        if (frame != NULL &&
            (best == NULL || svl_can_frame_rank(frame) < svl_can_frame_rank(best))) {
            best = frame;
            winner = &machine->nodes[i];
        }
    }
    if (best == NULL) {
        return;
    }
    if (winner != NULL) {
        take_from_node(self, winner);
    } else {
        take_offer(self);
    }
    const int64_t bits = self->setup.lockstep ? 0 : svl_can_frame_bits(&self->on_wire.frame);
    self->last_rate = self->on_wire.bit_rate > 0 ? self->on_wire.bit_rate : self->last_rate;
    self->on_wire.time_ns = machine->time_ns + bits * NS_PER_S / self->last_rate;
    self->is_busy = true;
}

static void deliver(struct svl_node *node, const struct svl_can_passage *passage)
{
    struct svl_canopen *canopen = node->drive.canopen;
    if (!node->can.is_attached || node->can.link_down || passage->sender == node) {
        return;
    }
    if (node->can.frames_to_lose > 0) {
        node->can.frames_to_lose--;
    } else if (!svl_can_rates_agree(passage->bit_rate, rate_of(node))) {
        svl_can_tell(&canopen->node, SVL_NOTICE_WRONG_RATE, passage->bit_rate, rate_of(node));
    } else if (svl_canopen_receive(canopen, &passage->frame)) {
        svl_node_poll(node);
    }
}

static bool has_backlog(const struct svl_node *node)
{
    return node->can.is_attached && node->drive.canopen->inbox.count > 0;
}

void svl_can_bus_settle(struct svl_machine *machine)
{
    struct svl_can_bus *self = &machine->can;
    for (size_t i = 0; i < machine->node_count; i++) {
        if (has_backlog(&machine->nodes[i])) {
            svl_node_poll(&machine->nodes[i]);
        }
    }
    for (unsigned frames = 0; frames < MOST_FRAMES_AT_ONCE; frames++) {
        if (!self->is_busy) {
            arbitrate(machine);
        }
        if (!self->is_busy || self->on_wire.time_ns > machine->time_ns) {
            return;
        }
        self->is_busy = false;
        for (size_t i = 0; i < machine->node_count; i++) {
            deliver(&machine->nodes[i], &self->on_wire);
        }
        self->setup.hear(self->setup.context, &self->on_wire);
    }
}

static int64_t next_frame_ns(const struct svl_can_bus *self)
{
    if (self->is_busy) {
        return self->on_wire.time_ns;
    }
    return self->offer_count > 0 ? self->offers->time_ns : SVL_NEVER;
}

int64_t svl_can_bus_horizon_ns(const struct svl_machine *machine)
{
    const int64_t frame_ns = next_frame_ns(&machine->can);
    const int64_t stretch_ends_ns = (machine->time_ns / STRETCH_NS + 1) * STRETCH_NS;
    return frame_ns > machine->time_ns && frame_ns < stretch_ends_ns ? frame_ns : stretch_ends_ns;
}

int64_t svl_can_bus_next_ns(const struct svl_machine *machine)
{
    bool waits = false;
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_node *node = &machine->nodes[i];
        if (!machine->can.is_busy && node->can.is_attached &&
            node->drive.canopen->node.outbox.count > 0) {
            return machine->time_ns;
        }
        waits = waits || has_backlog(node);
    }
    return waits ? svl_can_bus_horizon_ns(machine) : next_frame_ns(&machine->can);
}

void svl_can_bus_excuse(struct svl_machine *machine, int64_t duration_ns)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        if (machine->nodes[i].can.is_attached) {
            svl_canopen_excuse(machine->nodes[i].drive.canopen, duration_ns / SVL_NS_PER_US);
        }
    }
}
