#include "host/links/ethercat.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/crew.h"
#include "host/base/monotonic.h"
#include "host/links/vigil.h"
#include "host/network/ethernet.h"
#include "host/network/namespace.h"
#include "host/setup/stations.h"
#include "host/traffic/taps.h"

enum {
    FRAMES_PER_TURN = 64 /* so that a flood cannot shut the other links out */
};

/* Short steps keep the drives close behind the frames, and so on the right side of SYNC0. */
static const int64_t STEP_NS = SVL_NS_PER_MS / 4;
static const int64_t RETRY_NS = SVL_NS_PER_S / 4;

struct ethercat_link {
    struct svl_ethernet ethernet;
    const char *interface;
    const char *our_end;
    int claim;
    int64_t retry_ns; /* SVL_NEVER, unless the interface is down or gone */
    struct svl_clock *clock;
    struct svl_machine *machine;
    struct svl_vigil vigil;
    bool keeps_vigil; /* on a single core, that would only hold the master up */
};

static void answer(struct ethercat_link *self, struct svl_ethernet_frame *request)
{
    struct svl_clock *clock = self->clock;
    const int64_t time_ns = svl_clock_arrival_ns(clock, request->age_ns);
    struct svl_ethernet_frame reply = *request;
    const enum svl_frame_fate fate = svl_line_pass(self->machine, time_ns, reply.bytes, reply.size);
    if (fate == SVL_FRAME_FOREIGN) {
        return;
    }
    if (fate == SVL_FRAME_RETURNED && !svl_ethernet_send(&self->ethernet, &reply)) {
        svl_log_line(clock->log, "EtherCAT: a frame could not go back through %s: %s",
                     self->our_end, strerror(errno));
    }

    svl_vigil_note(&self->vigil, clock->awake_ns - request->age_ns);
    svl_tap_ethercat(clock->traffic, fate, request->bytes, reply.bytes, reply.size);
    svl_capture_ethernet(clock->capture, time_ns, request->bytes, request->size);
    if (fate == SVL_FRAME_RETURNED) {
        svl_capture_ethernet(clock->capture, time_ns, reply.bytes, reply.size);
    } else if (fate == SVL_FRAME_MALFORMED) {
        svl_log_at(clock->log, svl_clock_time_s(clock),
                   "EtherCAT: dropped a frame whose datagrams do not fit it; check their lengths, "
                   "and the \"more follow\" bit of the last");
    }
    svl_line_settle(self->machine);
    svl_clock_follow_machine(clock);
}

/* A socket is told once that its interface went down, and never that it was removed or is back. */
static void look_after_interface(struct ethercat_link *self)
{
    if (self->ethernet.trouble != 0) {
        self->ethernet.trouble = 0;
        self->retry_ns = 0;
        svl_log_line(self->clock->log, "EtherCAT: %s is down or gone; waiting for it",
                     self->our_end);
    }
    if (self->retry_ns == SVL_NEVER || svl_monotonic_ns() < self->retry_ns) {
        return;
    }
    self->retry_ns = svl_monotonic_ns() + RETRY_NS;
    if (svl_ethernet_recover(&self->ethernet, self->our_end)) {
        self->retry_ns = SVL_NEVER;
        svl_log_line(self->clock->log, "EtherCAT: %s is up", self->our_end);
    }
}

static void serve(void *context, const struct svl_watch *watch)
{
    struct ethercat_link *self = context;
    const bool may_read = svl_watch_events(watch, self->ethernet.descriptor) != 0 &&
                          !svl_clock_is_stepping(self->clock);
    struct svl_ethernet_frame frame;
    for (size_t i = 0;
         may_read && i < FRAMES_PER_TURN && svl_ethernet_receive(&self->ethernet, &frame); i++) {
        answer(self, &frame);
    }
    look_after_interface(self);
}

static void watch_link(void *context, struct svl_watch *watch)
{
    const struct ethercat_link *self = context;
    svl_watch_add(watch, self->ethernet.descriptor, POLLIN);
    svl_watch_until(watch, self->retry_ns);
    if (!self->clock->settings.lockstep) {
        svl_watch_until(watch, self->clock->awake_ns + STEP_NS);
    }
    if (self->keeps_vigil) {
        svl_watch_until(watch, svl_vigil_begins_ns(&self->vigil, self->clock->awake_ns));
    }
}

static void close_link(void *context)
{
    struct ethercat_link *self = context;
    svl_ethernet_close(&self->ethernet);
    if (self->claim >= 0) {
        close(self->claim);
    }
    free(self);
}

bool svl_ethercat_check(const struct svl_machine *machine, struct svl_error *error)
{
    for (size_t i = 0; i < machine->node_count; i++) {
        if (!svl_model_check_ethercat(machine->nodes[i].model, error)) {
            return svl_fail(error, "drive %zu cannot join the line: %s", i, error->message);
        }
    }
    return true;
}

static void announce(const struct ethercat_link *self, bool is_private)
{
    const char *advice = "; the master goes at the other end of its cable";
    if (is_private) {
        advice = ", in a private network";
    } else if (self->ethernet.is_tap) {
        advice = ", a TAP device for the master to open";
    }
    svl_log_line(self->clock->log, "EtherCAT on %s%s", self->interface, advice);
    if (!svl_ethernet_is_up(self->interface)) {
        svl_log_line(self->clock->log, "EtherCAT: %s is down; raise it with `ip link set %s up`",
                     self->interface, self->interface);
    }
}

/* A second server on a TAP device would answer the first one's answers, and so on for ever. */
static bool claim_interface(struct ethercat_link *self, struct svl_error *error)
{
    self->claim = svl_ethernet_claim(self->our_end);
    return self->claim >= 0 || errno != EADDRINUSE ||
           svl_fail(error, "%s belongs to another server that is running", self->our_end);
}

bool svl_ethercat_link_open(struct svl_server_link *link, const char *interface, bool is_private,
                            struct svl_clock *clock, struct svl_error *error)
{
    struct ethercat_link *self = malloc(sizeof *self);
    if (self == NULL) {
        return svl_fail(error, "out of memory");
    }
    *self = (struct ethercat_link){
        .ethernet.descriptor = -1,
        .interface = interface,
        .our_end = is_private ? svl_namespace_drives_end(interface) : interface,
        .retry_ns = SVL_NEVER,
        .clock = clock,
        .machine = &clock->assembly->machine,
        .keeps_vigil = !clock->settings.lockstep && svl_core_count() > 1,
    };
    if (!claim_interface(self, error) ||
        !svl_ethernet_open(&self->ethernet, self->our_end, error)) {
        close_link(self);
        return false;
    }
    svl_line_open(self->machine, (struct svl_line_timing){
                                     .lockstep = clock->settings.lockstep,
                                     .cycle_ns = clock->settings.cycle_ns,
                                     .allowance_ns = clock->settings.allowance_ns,
                                 });
    announce(self, is_private);
    *link = (struct svl_server_link){self, watch_link, serve, close_link};
    return true;
}
