/* The calls that pass frames. */
#include "host/library/simulation.h"

#include <string.h>

enum {
    SHORTEST_RTU_BYTES = 4, /* the station, the function and the CRC */
    LONGEST_ETHERNET_BYTES = 1518,
};

_Static_assert((int)SVL_SIM_MODBUS_BYTES == (int)SVL_RTU_FRAME_BYTES, "a reply fits the buffer");

static void hear_frame(void *context, const struct svl_can_passage *passage)
{
    struct svl_sim *self = context;
    struct svl_inbox *inbox = &self->inbox;
    const bool is_full = inbox->count == SVL_INBOX_FRAMES;
    if (!is_full) {
        inbox->frames[(inbox->oldest + inbox->count++) % SVL_INBOX_FRAMES] = passage->frame;
    } else if (!inbox->overflows) {
        svl_log_line(&self->log,
                     "CANopen: %d frames wait, and further ones are lost; take them with "
                     "svl_sim_can_receive()",
                     SVL_INBOX_FRAMES);
    }
    inbox->overflows = is_full;
}

void svl_simulation_open_buses(struct svl_sim *self, bool on_canopen)
{
    self->modbus.clock = &self->clock;
    if (on_canopen) {
        struct svl_server_link unused;
        svl_can_hub_open(&self->can_hub, &unused, &self->clock);
        self->can_client = (struct svl_can_client){.context = self, .hear = hear_frame};
        svl_can_hub_join(&self->can_hub, &self->can_client);
    } else {
        const struct svl_clock_settings *clock = &self->clock.settings;
        const struct svl_line_timing timing = {true, clock->cycle_ns, clock->allowance_ns};
        self->has_ethercat = svl_line_open(&self->assembly.machine, timing) > 0;
    }
}

bool svl_sim_ethercat(struct svl_sim *self, uint8_t *frame, size_t size)
{
    SVL_USE_PLAIN_LOCALE(self);
    static const char *const MISHAPS[] = {
        [SVL_FRAME_FOREIGN] = "the frame is not EtherCAT; it starts with the Ethernet header",
        [SVL_FRAME_MALFORMED] = "the frame's datagrams do not fit it",
        [SVL_FRAME_LOST] = "the frame was lost to a fault",
    };
    struct svl_machine *machine = &self->assembly.machine;
    if (!self->has_ethercat) {
        return svl_fail(&self->error, "no drive is on EtherCAT");
    }
    if (size > LONGEST_ETHERNET_BYTES) {
        return svl_fail(&self->error, "an Ethernet frame has at most %d bytes, not %zu",
                        LONGEST_ETHERNET_BYTES, size);
    }
    const enum svl_frame_fate fate = svl_line_pass(machine, machine->time_ns, frame, size);
    if (fate != SVL_FRAME_FOREIGN) {
        svl_line_settle(machine);
        svl_clock_follow_machine(&self->clock);
    }
    return fate == SVL_FRAME_RETURNED || svl_fail(&self->error, "%s", MISHAPS[fate]);
}

static bool ask_modbus(struct svl_sim *self, const uint8_t *request, size_t size)
{
    if (size < SHORTEST_RTU_BYTES || size > SVL_RTU_FRAME_BYTES) {
        return svl_fail(&self->error, "an RTU frame has %d to %d bytes, not %zu",
                        SHORTEST_RTU_BYTES, SVL_RTU_FRAME_BYTES, size);
    }
    if (!svl_modbus_line_check(&self->assembly.machine, &self->error)) {
        return false;
    }
    struct svl_rtu_frame frame = {.size = size};
    memcpy(frame.bytes, request, size);
    svl_modbus_line_send(&self->modbus, 0, &frame);
    svl_simulation_settle(self);
    return self->modbus.reply.size > 0 ||
           svl_fail(&self->error, "no station has answered; check its number and the CRC");
}

size_t svl_sim_modbus(struct svl_sim *self, const uint8_t *request, size_t size,
                      uint8_t reply[SVL_SIM_MODBUS_BYTES])
{
    SVL_USE_PLAIN_LOCALE(self);
    if (!ask_modbus(self, request, size)) {
        return 0;
    }
    memcpy(reply, self->modbus.reply.bytes, self->modbus.reply.size);
    return self->modbus.reply.size;
}

static bool check_can(struct svl_sim *self)
{
    return self->assembly.machine.can.is_open ||
           svl_fail(&self->error, "no drive is on CANopen; set `canopen` in the setup");
}

bool svl_sim_can_send(struct svl_sim *self, const struct svl_sim_can_frame *frame)
{
    SVL_USE_PLAIN_LOCALE(self);
    const uint32_t highest_id = frame->extended ? SVL_CAN_EXTENDED_ID_MASK : SVL_CAN_ID_MASK;
    if (!check_can(self)) {
        return false;
    }
    if (frame->id > highest_id || frame->size > SVL_CAN_DATA_BYTES) {
        return svl_fail(&self->error, "a CAN frame has an identifier up to %Xh, and up to %d bytes",
                        highest_id, SVL_CAN_DATA_BYTES);
    }
    if (!svl_can_hub_is_ready(&self->can_hub)) {
        return svl_fail(&self->error, "the CAN bus is busy; step, and send again");
    }
    struct svl_can_frame sent = {frame->id, frame->size, frame->remote, frame->extended, {0}};
    memcpy(sent.data, frame->data, frame->size);
    svl_can_hub_send(&self->can_hub, &self->can_client, &sent);
    svl_simulation_settle(self);
    return true;
}

bool svl_sim_can_receive(struct svl_sim *self, struct svl_sim_can_frame *frame)
{
    struct svl_inbox *inbox = &self->inbox;
    if (inbox->count == 0) {
        return check_can(self) && svl_fail(&self->error, "no CAN frame waits");
    }
    const struct svl_can_frame *heard = &inbox->frames[inbox->oldest];
    *frame =
        (struct svl_sim_can_frame){heard->id, heard->size, heard->remote, heard->extended, {0}};
    memcpy(frame->data, heard->data, sizeof frame->data);
    inbox->oldest = (inbox->oldest + 1) % SVL_INBOX_FRAMES;
    inbox->count--;
    return true;
}
