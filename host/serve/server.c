#include "host/serve/server.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/base/log_history.h"
#include "host/base/monotonic.h"
#include "host/base/resident.h"
#include "host/cli/status.h"
#include "host/links/modbus_line.h"
#include "host/serve/lifetime.h"
#include "host/serve/links.h"
#include "host/serve/spread.h"
#include "host/serve/state.h"
#include "host/traffic/traffic.h"

struct server {
    const struct svl_serve_options *options;
    struct svl_log log;
    struct svl_assembly assembly;
    struct svl_state *state; /* NULL without --state */
    struct svl_clock clock;
    struct svl_server_links links;
    struct svl_capture capture;
    struct svl_crew *crew; /* NULL with one thread */
    struct svl_traffic *traffic;
    struct svl_lifetime lifetime;
};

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
    struct svl_machine *machine = &self->assembly.machine;
    if (!svl_assembly_create(&self->assembly, &options->plan, error) ||
        !svl_server_links_check(options, machine, error)) {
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

static void wait_for_work(struct server *self, struct svl_watch *watch)
{
    svl_watch_clear(watch);
    svl_lifetime_watch(&self->lifetime, watch);
    if (self->options->busy_poll) {
        svl_watch_until(watch, 0);
    }
    svl_clock_watch(&self->clock, watch);
    if (self->state != NULL) {
        svl_watch_until(watch, svl_state_deadline(self->state));
    }
    svl_server_links_watch(&self->links, watch);
    svl_watch_wait(watch);
}

static void loop(struct server *self)
{
    struct svl_watch watch;
    svl_clock_start(&self->clock);
    while (!svl_lifetime_is_over(&self->lifetime)) {
        wait_for_work(self, &watch);
        svl_server_links_serve_urgent(&self->links, &watch);
        svl_clock_run(&self->clock);
        svl_server_links_serve_others(&self->links, &watch);
        if (self->state != NULL) {
            svl_state_tend(self->state);
        }
        svl_lifetime_tend(&self->lifetime, &watch);
    }
    svl_clock_stop(&self->clock);
}

static int serve(struct server *self)
{
    struct svl_error error;
    if (!power_up(self, &error) || !open_capture_if_pipe(self, &error) ||
        !svl_lifetime_catch_signals(&self->lifetime, &error) ||
        !svl_server_links_open(&self->links, self->options, &self->clock, &error) ||
        !open_capture(self, &error) || !start_threads(self, &error)) {
        svl_log_line(&self->log, "%s", error.message);
        return SVL_EXIT_BAD_INPUT;
    }
    const int early_signal = svl_lifetime_take_early_signal(&self->lifetime);
    if (early_signal != 0) {
        return SVL_EXIT_SIGNALLED + early_signal;
    }
    /* Not through stdio: the drives run on if nobody reads this. */
    (void)dprintf(STDOUT_FILENO, "servoloom: ready\n");

    struct svl_child *child = &self->lifetime.child;
    char **command = self->options->command;
    if (command != NULL && !svl_child_start(child, command, &error)) {
        svl_log_line(&self->log, "%s", error.message);
        return child->status;
    }
    loop(self);
    if (command != NULL && self->lifetime.signalled) {
        svl_child_kill_all(child);
    }
    return child->status;
}

int svl_server_run(const struct svl_serve_options *options)
{
    struct server self = {.options = options};
    svl_lifetime_init(&self.lifetime);
    svl_log_init(&self.log, STDERR_FILENO);
    int status = serve(&self);

    const bool kept_state = self.state == NULL || svl_state_close(self.state);
    const bool kept_capture = svl_capture_close(&self.capture);
    if (!(kept_state && kept_capture) && status == SVL_EXIT_SUCCESS) {
        status = SVL_EXIT_FAILED;
    }
    svl_server_links_close(&self.links);
    svl_lifetime_close(&self.lifetime);
    svl_crew_dismiss(self.crew);
    svl_assembly_free(&self.assembly);
    svl_log_flush(&self.log);
    free(self.log.history);
    free(self.traffic);
    return status;
}
