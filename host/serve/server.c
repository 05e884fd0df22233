#include "host/serve/server.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "host/base/log_history.h"
#include "host/base/monotonic.h"
#include "host/base/resident.h"
#include "host/cli/status.h"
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
#include "host/serve/child.h"
#include "host/serve/spread.h"
#include "host/serve/state.h"
#include "host/traffic/traffic.h"

enum {
    MAX_LINKS = 8
};

/* How long the command has, after a signal, to bring its axes to rest and leave. */
static const int64_t GRACE_NS = 3 * SVL_NS_PER_S;

struct server {
    const struct svl_serve_options *options;
    struct svl_log log;
    struct svl_assembly assembly;
    struct svl_state *state; /* NULL without --state */
    struct svl_clock clock;
    struct svl_server_link links[MAX_LINKS];
    size_t link_count;
    const struct svl_server_link *urgent; /* served ahead of the physics; may be NULL */
    struct svl_can_hub can_hub;
    struct svl_capture capture;
    struct svl_crew *crew; /* NULL with one thread */
    struct svl_traffic *traffic;
    struct svl_child child;
    int signals;
    bool signalled;
    int64_t end_ns;
};

/*
 * Until now a signal ends the program at once, however long a file or a power-up takes, since there
 * is nothing to clear up. Threads inherit the mask, so this comes before any is started.
 */
static bool catch_signals(struct server *self, struct svl_error *error)
{
    sigset_t caught;
    sigemptyset(&caught);
    sigaddset(&caught, SIGINT);
    sigaddset(&caught, SIGTERM);
    sigaddset(&caught, SIGCHLD);
    const bool under_nohup = signal(SIGHUP, SIG_IGN) == SIG_IGN;
    if (!under_nohup) {
        (void)signal(SIGHUP, SIG_DFL);
        sigaddset(&caught, SIGHUP);
    }
    (void)signal(SIGCHLD, SIG_DFL); /* if it were ignored, the command's status would be lost */
    sigprocmask(SIG_BLOCK, &caught, NULL);
    self->signals = signalfd(-1, &caught, SFD_NONBLOCK | SFD_CLOEXEC);
    return self->signals >= 0 || svl_fail(error, "cannot wait for signals: %s", strerror(errno));
}

/* Only HTTP can look back at the log and the buses. */
static bool keep_the_past(struct server *self, struct svl_error *error)
{
    self->log.history = svl_resident_zeros(sizeof *self->log.history);
    self->traffic = svl_traffic_create(&self->assembly.machine);
    self->assembly.listener = (struct svl_event_listener){self->traffic, svl_traffic_hear_event};
    return (self->log.history != NULL && self->traffic != NULL) || svl_fail(error, "out of memory");
}

static bool power_up(struct server *self, struct svl_error *error)
{
    const struct svl_serve_options *options = self->options;
    if (!svl_assembly_create(&self->assembly, &options->plan, error)) {
        return false;
    }
    struct svl_machine *machine = &self->assembly.machine;
    if (options->plan.on_modbus && !svl_modbus_line_check(machine, error)) {
        return false;
    }
    if (options->ethercat_interface != NULL && !svl_ethercat_check(machine, error)) {
        return false;
    }
    if (options->plan.on_canopen && !svl_can_hub_check(machine, error)) {
        return false;
    }
    if (options->state_path != NULL &&
        !svl_state_open(&self->state, options->state_path, machine, &self->log, error)) {
        return false;
    }
    if (!svl_assembly_power_up(&self->assembly)) {
        return svl_fail(error, "the drives cannot store their starting values");
    }
    if (options->http.wanted && !keep_the_past(self, error)) {
        return false;
    }
    svl_shelf_report(&self->assembly.shelf, &self->log);
    svl_clock_init(&self->clock, &self->assembly, &self->log, &self->capture, options->clock);
    self->clock.traffic = self->traffic;
    if (options->plan.on_modbus) {
        svl_modbus_line_survey(machine, &self->log);
    }
    return true;
}

static struct svl_server_link *next_link(struct server *self)
{
    return &self->links[self->link_count];
}

static bool count_link(struct server *self, bool opened)
{
    self->link_count += opened ? 1 : 0;
    return opened;
}

static bool relay_port(struct server *self, const struct svl_server_link *relay,
                       struct svl_port_option *port, struct svl_error *error)
{
    return !port->wanted || svl_relay_add_port(relay, &port->endpoint, &self->log, error);
}

/* Leaves the ports' listeners behind, and changes the options to what they are inside. */
static bool go_private(struct server *self, struct svl_serve_options *options,
                       struct svl_error *error)
{
    struct svl_server_link *relay = next_link(self);
    return count_link(self, svl_relay_link_open(relay, error)) &&
           relay_port(self, relay, &options->modbus_tcp, error) &&
           relay_port(self, relay, &options->http, error) &&
           svl_namespace_enter(options->ethercat_interface, error);
}

static bool open_ethercat(struct server *self, struct svl_serve_options *options,
                          struct svl_error *error)
{
    const bool is_private = options->command != NULL;
    if (is_private && !go_private(self, options, error)) {
        return false;
    }
    self->urgent = options->clock.lockstep ? NULL : next_link(self);
    return count_link(self, svl_ethercat_link_open(next_link(self), options->ethercat_interface,
                                                   is_private, &self->clock, error));
}

static bool open_can_links(struct server *self, struct svl_error *error)
{
    const struct svl_serve_options *options = self->options;
    struct svl_can_hub *hub = &self->can_hub;
    svl_can_hub_open(hub, &self->links[self->link_count++], &self->clock);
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

static bool open_links(struct server *self, struct svl_error *error)
{
    struct svl_serve_options options = *self->options;
    struct svl_clock *clock = &self->clock;
    /* This one comes first: no namespace can be entered once HTTP has started its threads. */
    bool ok = options.ethercat_interface == NULL || open_ethercat(self, &options, error);
    ok = ok && (!options.plan.on_canopen || open_can_links(self, error));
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
    if (ok && self->link_count == 0) {
        svl_log_line(&self->log,
                     "nothing can reach the drives: add --ethercat IFACE, "
                     "--slcan PATH, --modbus-rtu PATH, --modbus-tcp PORT or --http PORT");
    }
    return ok;
}

/* In lock-step it bears no date, so that two runs give the same file. */
static bool open_capture(struct server *self, struct svl_error *error)
{
    const struct svl_serve_options *options = self->options;
    const int64_t epoch_ns = options->clock.lockstep ? 0 : svl_wall_clock_ns();
    return options->capture_path == NULL || self->capture.output.file != NULL ||
           svl_capture_open(&self->capture, options->capture_path, self->assembly.inputs, epoch_ns,
                            options->plan.on_canopen, &self->log, error);
}

/* A pipe may wait long for its reader. A file is not emptied before the links have opened. */
static bool open_capture_if_pipe(struct server *self, struct svl_error *error)
{
    const char *path = self->options->capture_path;
    return path == NULL || !svl_capture_is_pipe(path) || open_capture(self, error);
}

/* After the links, since no namespace can be entered with threads. */
static bool start_threads(struct server *self, struct svl_error *error)
{
    const size_t threads = self->options->clock.threads;
    if (threads > 1) {
        self->crew = svl_crew_hire(threads, error);
        svl_machine_spread(&self->assembly.machine, self->crew);
    }
    return threads == 1 || self->crew != NULL;
}

static void take_signal(struct server *self, const struct signalfd_siginfo *signal)
{
    if (signal->ssi_signo == SIGCHLD) {
        self->end_ns = svl_child_reap(&self->child) ? 0 : self->end_ns;
        return;
    }
    const bool insists = self->signalled;
    self->signalled = true;
    if (self->child.pid == 0) {
        self->end_ns = 0;
    } else if (signal->ssi_signo == SIGINT && signal->ssi_code == SI_KERNEL) {
        /* Ctrl-C has reached the command too, and a debugger takes it for a pause. */
    } else {
        svl_child_signal(&self->child, (int)signal->ssi_signo);
        self->end_ns = insists && self->end_ns != SVL_NEVER ? 0 : svl_monotonic_ns() + GRACE_NS;
    }
}

static void wait_for_work(struct server *self, struct svl_watch *watch)
{
    svl_watch_clear(watch);
    svl_watch_add(watch, self->signals, POLLIN);
    svl_watch_until(watch, self->options->busy_poll ? 0 : self->end_ns);
    svl_clock_watch(&self->clock, watch);
    if (self->state != NULL) {
        svl_watch_until(watch, svl_state_deadline(self->state));
    }
    for (size_t i = 0; i < self->link_count; i++) {
        self->links[i].watch(self->links[i].context, watch);
    }
    svl_watch_wait(watch);
}

static void loop(struct server *self)
{
    struct svl_watch watch;
    svl_clock_start(&self->clock);
    for (size_t turn = 0; svl_monotonic_ns() < self->end_ns; turn++) {
        wait_for_work(self, &watch);
        if (self->urgent != NULL) {
            self->urgent->serve(self->urgent->context, &watch);
        }
        svl_clock_run(&self->clock);
        /* In lock-step the first link with a request makes the others wait, so they take turns. */
        for (size_t i = 0; i < self->link_count; i++) {
            const struct svl_server_link *link = &self->links[(turn + i) % self->link_count];
            if (link != self->urgent) {
                link->serve(link->context, &watch);
            }
        }
        if (self->state != NULL) {
            svl_state_tend(self->state);
        }
        struct signalfd_siginfo signal;
        if (svl_watch_events(&watch, self->signals) != 0 &&
            read(self->signals, &signal, sizeof signal) == sizeof signal) {
            take_signal(self, &signal);
        }
    }
    svl_clock_stop(&self->clock);
}

/* The number of a signal that has asked for the end, or 0. */
static int take_early_signal(const struct server *self)
{
    struct signalfd_siginfo signal;
    while (read(self->signals, &signal, sizeof signal) == sizeof signal) {
        if (signal.ssi_signo != SIGCHLD) {
            return (int)signal.ssi_signo;
        }
    }
    return 0;
}

static int serve(struct server *self)
{
    struct svl_error error;
    if (!power_up(self, &error) || !open_capture_if_pipe(self, &error) ||
        !catch_signals(self, &error) || !open_links(self, &error) || !open_capture(self, &error) ||
        !start_threads(self, &error)) {
        svl_log_line(&self->log, "%s", error.message);
        return SVL_EXIT_BAD_INPUT;
    }
    const int early_signal = take_early_signal(self);
    if (early_signal != 0) {
        return SVL_EXIT_SIGNALLED + early_signal;
    }
    /* Not through stdio: the drives run on if nobody reads this. */
    (void)dprintf(STDOUT_FILENO, "servoloom: ready\n");

    char **command = self->options->command;
    if (command != NULL && !svl_child_start(&self->child, command, &error)) {
        svl_log_line(&self->log, "%s", error.message);
        return self->child.status;
    }
    loop(self);
    if (command != NULL && self->signalled) {
        svl_child_kill_all(&self->child);
    }
    return self->child.status;
}

int svl_server_run(const struct svl_serve_options *options)
{
    struct server self = {.options = options, .signals = -1, .end_ns = SVL_NEVER};
    svl_log_init(&self.log, STDERR_FILENO);
    int status = serve(&self);

    const bool kept_state = self.state == NULL || svl_state_close(self.state);
    const bool kept_capture = svl_capture_close(&self.capture);
    if (!(kept_state && kept_capture) && status == SVL_EXIT_SUCCESS) {
        status = SVL_EXIT_FAILED;
    }
    for (size_t i = 0; i < self.link_count; i++) {
        self.links[i].close(self.links[i].context);
    }
    if (self.signals >= 0) {
        close(self.signals);
    }
    svl_crew_dismiss(self.crew);
    svl_assembly_free(&self.assembly);
    svl_log_flush(&self.log);
    free(self.log.history);
    free(self.traffic);
    return status;
}
