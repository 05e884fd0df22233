#include "sim/machine.h"

#include <string.h>

#include "firmware/base/timebase.h"
#include "sim/abreast.h"

void svl_machine_run(struct svl_machine *self, uint64_t ticks)
{
    svl_machine_run_until(self, self->time_ns + (int64_t)ticks * SVL_TICK_NS);
}

static void run_stretch(struct svl_machine *self, int64_t time_ns)
{
    if (self->runner.run_until != NULL) {
        self->runner.run_until(self->runner.context, self, time_ns);
    } else {
        svl_nodes_run_until(self->nodes, self->node_count, time_ns);
    }
    self->time_ns = time_ns;
    self->ticks = (uint64_t)(time_ns / SVL_TICK_NS);
}

void svl_machine_run_until(struct svl_machine *self, int64_t time_ns)
{
    while (self->time_ns < time_ns) {
        const int64_t horizon_ns = self->can.is_open ? svl_can_bus_horizon_ns(self) : time_ns;
        run_stretch(self, horizon_ns < time_ns ? horizon_ns : time_ns);
        if (self->can.is_open) {
            svl_can_bus_settle(self);
        }
    }
}

static size_t offer(struct svl_node *node, int32_t baud, const uint8_t *request, size_t size,
                    uint8_t *reply)
{
    struct svl_drive *drive = &node->drive;
    const struct svl_modbus_settings *modbus = &drive->settings->modbus;
    if (node->model->register_count == 0) {
        return 0;
    }
    if (baud != 0 && baud != modbus->baud) {
        if (request[0] == modbus->station || request[0] == SVL_MODBUS_BROADCAST) {
            svl_events_post(
                &drive->events,
                (struct svl_event){SVL_EVENT_MODBUS_WRONG_RATE, 0, {baud, modbus->baud}});
        }
        return 0;
    }
    svl_modbus_rtu_receive(&drive->modbus, request, size);
    const size_t reply_size = svl_modbus_rtu_silence(&drive->modbus, &drive->dictionary, reply);
    svl_node_poll(node);
    return reply_size;
}

size_t svl_machine_modbus(struct svl_machine *self, int32_t baud, const uint8_t *request,
                          size_t size, uint8_t reply[SVL_MODBUS_MAX_FRAME_BYTES])
{
    /* An idle line is high, and a station that pulls it low wins. */
    memset(reply, 0xFF, SVL_MODBUS_MAX_FRAME_BYTES);
    size_t longest = 0;
    for (size_t i = 0; i < self->node_count && size > 0; i++) {
        uint8_t own[SVL_MODBUS_MAX_FRAME_BYTES];
        const size_t own_size = offer(&self->nodes[i], baud, request, size, own);
        for (size_t at = 0; at < own_size; at++) {
            /* No two start on the same bit, so even equal replies do not survive. */
            reply[at] &= longest == 0 || at == 0 ? own[at] : own[at - 1];
        }
        longest = own_size > longest ? own_size : longest;
    }
    return longest;
}

void svl_machine_forgive_silence(struct svl_machine *self)
{
    for (size_t i = 0; i < self->node_count; i++) {
        self->nodes[i].drive.modbus_silent_ms = 0;
    }
}

void svl_machine_discount_silent_ms(struct svl_machine *self)
{
    for (size_t i = 0; i < self->node_count; i++) {
        uint32_t *silent_ms = &self->nodes[i].drive.modbus_silent_ms;
        *silent_ms -= *silent_ms > 0 ? 1 : 0;
    }
}
