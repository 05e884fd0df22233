#include "host/serve/links.h"

#include "host/http/server.h"
#include "host/links/ethercat.h"
#include "host/links/modbus_line.h"
#include "host/links/modbus_rtu.h"
#include "host/links/modbus_tcp.h"
#include "host/links/relay.h"
#include "host/links/slcan.h"
#include "host/links/socketcan.h"
#include "host/links/socketcand.h"
#include "host/network/namespace.h"

bool svl_server_links_check(const struct svl_serve_options *options, struct svl_machine *machine,
                            struct svl_error *error)
{
    return (!options->plan.on_modbus || svl_modbus_line_check(machine, error)) &&
           (options->ethercat_interface == NULL || svl_ethercat_check(machine, error)) &&
           (!options->plan.on_canopen || svl_can_hub_check(machine, error));
}

static struct svl_server_link *next_link(struct svl_server_links *self)
{
    return &self->list[self->count];
}

static bool count_link(struct svl_server_links *self, bool opened)
{
    self->count += opened ? 1 : 0;
    return opened;
}

static bool relay_port(struct svl_server_links *self, const struct svl_server_link *relay,
                       struct svl_port_option *port, struct svl_error *error)
{
    return !port->wanted || svl_relay_add_port(relay, &port->endpoint, self->clock->log, error);
}

/* Leaves the ports' listeners behind, and changes the options to what they are inside. */
static bool go_private(struct svl_server_links *self, struct svl_serve_options *options,
                       struct svl_error *error)
{
    struct svl_server_link *relay = next_link(self);
    return count_link(self, svl_relay_link_open(relay, error)) &&
           relay_port(self, relay, &options->modbus_tcp, error) &&
           relay_port(self, relay, &options->http, error) &&
           svl_namespace_enter(options->ethercat_interface, error);
}

static bool open_ethercat(struct svl_server_links *self, struct svl_serve_options *options,
                          struct svl_error *error)
{
    const bool is_private = options->command != NULL;
    if (is_private && !go_private(self, options, error)) {
        return false;
    }
    self->urgent = options->clock.lockstep ? NULL : next_link(self);
    return count_link(self, svl_ethercat_link_open(next_link(self), options->ethercat_interface,
                                                   is_private, self->clock, error));
}

static bool open_can_links(struct svl_server_links *self, const struct svl_serve_options *options,
                           struct svl_error *error)
{
    struct svl_can_hub *hub = &self->can_hub;
    svl_can_hub_open(hub, &self->list[self->count++], self->clock);
    bool ok = true;
    if (options->slcan_path != NULL) {
        ok =
            count_link(self, svl_slcan_link_open(next_link(self), options->slcan_path, hub, error));
    }
    if (ok && options->socketcand.wanted) {
        ok = count_link(self, svl_socketcand_link_open(next_link(self),
                                                       options->socketcand.endpoint, hub, error));
    }
    if (ok && options->socketcan_interface != NULL) {
        ok = count_link(self, svl_socketcan_link_open(next_link(self), options->socketcan_interface,
                                                      hub, error));
    }
    return ok;
}

bool svl_server_links_open(struct svl_server_links *self, const struct svl_serve_options *given,
                           struct svl_clock *clock, struct svl_error *error)
{
    struct svl_serve_options options = *given;
    self->clock = clock;
    /* This one comes first: no namespace can be entered once HTTP has started its threads. */
    bool ok = options.ethercat_interface == NULL || open_ethercat(self, &options, error);
    ok = ok && (!options.plan.on_canopen || open_can_links(self, &options, error));
    if (ok && options.modbus_rtu_path != NULL) {
        ok = count_link(
            self, svl_modbus_rtu_link_open(next_link(self), options.modbus_rtu_path, clock, error));
    }
    if (ok && options.modbus_tcp.wanted) {
        ok = count_link(self, svl_modbus_tcp_link_open(next_link(self), options.modbus_tcp.endpoint,
                                                       clock, error));
    }
    if (ok && options.http.wanted) {
        ok = count_link(self, svl_http_link_open(next_link(self), options.http.endpoint,
                                                 options.token, clock, error));
    }
    if (ok && self->count == 0) {
        svl_log_line(self->clock->log,
                     "nothing can reach the drives: add --ethercat IFACE, "
                     "--slcan PATH, --modbus-rtu PATH, --modbus-tcp PORT or --http PORT");
    }
    return ok;
}

void svl_server_links_watch(const struct svl_server_links *self, struct svl_watch *watch)
{
    for (size_t i = 0; i < self->count; i++) {
        self->list[i].watch(self->list[i].context, watch);
    }
}

void svl_server_links_serve_urgent(const struct svl_server_links *self, struct svl_watch *watch)
{
    if (self->urgent != NULL) {
        self->urgent->serve(self->urgent->context, watch);
    }
}

void svl_server_links_serve_others(struct svl_server_links *self, struct svl_watch *watch)
{
    /* In lock-step the first link with a request makes the others wait, so they take turns. */
    for (size_t i = 0; i < self->count; i++) {
        const struct svl_server_link *link = &self->list[(self->turn + i) % self->count];
        if (link != self->urgent) {
            link->serve(link->context, watch);
        }
    }
    self->turn++;
}

void svl_server_links_close(struct svl_server_links *self)
{
    for (size_t i = 0; i < self->count; i++) {
        self->list[i].close(self->list[i].context);
    }
}
