#include "host/links/can_hub.h"

#include "firmware/base/timebase.h"
#include "host/setup/stations.h"
#include "host/traffic/taps.h"
#include "sim/can/lockstep.h"

static struct svl_machine *machine_of(const struct svl_can_hub *self)
{
    return &self->clock->assembly->machine;
}

bool svl_can_hub_check(const struct svl_machine *machine, struct svl_error *error)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        if (machine->nodes[i].model->canopen.present) {
            return true;
        }
    }
    return svl_model_check_canopen(machine->nodes->model, error);
}

static int32_t rate_of(const struct svl_can_hub *self, const struct svl_can_client *client)
{
    return client->bit_rate != 0 ? client->bit_rate : svl_can_bus_rate(machine_of(self));
}

static void hear(void *context, const struct svl_can_passage *passage)
{
    const struct svl_can_hub *self = context;
    svl_capture_can(self->clock->capture, passage->time_ns, &passage->frame);
    if (self->clock->traffic != NULL && svl_tap_is_sdo_reply(&passage->frame)) {
        svl_clock_log_events(self->clock); /* they may explain it */
    }
    svl_tap_can(self->clock->traffic, passage);
    for (const struct svl_can_client *client = self->clients; client != NULL;
         client = client->next) {
        if (client != passage->sender &&
            svl_can_rates_agree(rate_of(self, client), passage->bit_rate)) {
            client->hear(client->context, passage);
        }
    }
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct svl_can_hub *self = context;
    const int64_t next_ns = svl_can_bus_next_ns(machine_of(self));
    if (next_ns <= machine_of(self)->time_ns) {
        svl_watch_until(watch, 0);
    } else if (!self->clock->settings.lockstep && next_ns != SVL_NEVER) {
        svl_watch_until(watch, self->clock->origin_ns + next_ns + SVL_TICK_NS);
    }
}

/* Another link may have given a drive something to send, as a power cycle does. */
static void serve(void *context, const struct svl_watch *watch)
{
    (void)watch;
    const struct svl_can_hub *self = context;
    if (!svl_clock_is_stepping(self->clock)) {
        svl_can_bus_settle(machine_of(self));
    }
}

static void close_link(void *context)
{
    const struct svl_can_hub *self = context;
    machine_of(self)->can.is_open = false;
}

void svl_can_hub_open(struct svl_can_hub *self, struct svl_server_link *link,
                      struct svl_clock *clock)
{
    const struct svl_clock_settings *settings = &clock->settings;
    *self = (struct svl_can_hub){.clock = clock};
    svl_can_bus_open(machine_of(self),
                     (struct svl_can_bus_setup){settings->lockstep, settings->cycle_ns,
                                                settings->allowance_ns, self, hear});
    svl_clock_log_events(clock);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
}

void svl_can_hub_join(struct svl_can_hub *self, struct svl_can_client *client)
{
    client->next = self->clients;
    self->clients = client;
}

bool svl_can_hub_is_ready(const struct svl_can_hub *self)
{
    return !svl_clock_is_stepping(self->clock) && svl_can_bus_has_room(&machine_of(self)->can);
}

/* No drive takes such a request for its own, so none can say why it stays unanswered. */
static void explain_absent_node(const struct svl_can_hub *self, const struct svl_can_frame *frame)
{
    const uint32_t wanted = frame->id - SVL_SDO_REQUEST_ID;
    const struct svl_machine *machine = machine_of(self);
    unsigned first = 0;
    if (frame->extended || wanted == 0 || wanted > SVL_HIGHEST_NODE_ID) {
        return;
    }
    for (size_t i = 0; i < machine->node_count; i++) {
        const struct svl_drive *drive = &machine->nodes[i].drive;
        if (drive->has_canopen && drive->dictionary.node_id == wanted) {
            return;
        }
        first = first == 0 && drive->has_canopen ? drive->dictionary.node_id : first;
    }
    svl_log_at(self->clock->log, svl_clock_time_s(self->clock),
               "CANopen: no drive answers an SDO for node %u; the first one is node %u", wanted,
               first);
}

void svl_can_hub_send(struct svl_can_hub *self, const struct svl_can_client *client,
                      const struct svl_can_frame *frame)
{
    struct svl_clock *clock = self->clock;
    const struct svl_can_passage passage = {*frame, rate_of(self, client), client,
                                            svl_clock_arrival_ns(clock, 0)};
    explain_absent_node(self, frame);
    if (clock->settings.lockstep) {
        (void)svl_clock_step(clock, svl_can_lockstep_pass(machine_of(self), &passage));
    } else {
        svl_can_bus_offer(machine_of(self), &passage);
    }
    svl_clock_log_events(clock);
}
