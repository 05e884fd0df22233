#include "host/bench/served_line.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "firmware/base/maths.h"
#include "host/base/arena.h"
#include "host/base/log.h"
#include "host/base/monotonic.h"
#include "host/network/namespace.h"

#define MASTERS_END "ec0"

enum {
    PATIENCE_MS = 60000
};

static bool exchange(void *context, struct svl_ethernet_frame *frames, size_t count)
{
    struct svl_ethernet *ethernet = &((struct svl_served_line *)context)->ethernet;
    for (size_t i = 0; i < count; i++) {
        svl_ethernet_send(ethernet, &frames[i]);
    }
    for (size_t i = 0; i < count; i++) {
        while (!svl_ethernet_receive(ethernet, &frames[i])) {
            if (poll(&(struct pollfd){ethernet->descriptor, POLLIN, 0}, 1, PATIENCE_MS) == 0) {
                return false;
            }
        }
    }
    return true;
}

static int64_t wait_until(void *context, int64_t time_ns)
{
    (void)context;
    const struct timespec then = {time_ns / SVL_NS_PER_S, time_ns % SVL_NS_PER_S};
    int64_t now_ns = svl_monotonic_ns();
    for (; now_ns < time_ns; now_ns = svl_monotonic_ns()) {
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &then, NULL);
    }
    return now_ns;
}

/* In lock-step the frames themselves move time, so there is nothing to wait for. */
static int64_t skip_to(void *context, int64_t time_ns)
{
    struct svl_served_line *self = context;
    self->lockstep_ns = time_ns > self->lockstep_ns ? time_ns : self->lockstep_ns;
    return self->lockstep_ns;
}

static char **command_for(struct svl_arena *arena, const struct svl_service *service)
{
    const char *const options[][2] = {
        {"/proc/self/exe", ""},
        {"serve", ""},
        {"--model=", SVL_LINE_MODEL},
        {"--rig=", SVL_LINE_RIG},
        {"--set=", SVL_LINE_MODE_CSP},
        {"--count=", svl_arena_format(arena, "%zu", service->drive_count)},
        {"--ethercat=", svl_namespace_drives_end(MASTERS_END)},
        {"--clock=", service->lockstep ? "lockstep" : NULL},
        {"--busy-poll", service->busy_poll ? "" : NULL},
        {"--threads=", service->threads},
        {"--jitter-allowance=", service->allowance_ms},
    };
    char **command = svl_arena_array(arena, SVL_COUNT_OF(options) + 1, sizeof(char *));
    for (size_t i = 0, count = 0; i < SVL_COUNT_OF(options); i++) {
        if (options[i][1] != NULL) {
            command[count++] = svl_arena_format(arena, "%s%s", options[i][0], options[i][1]);
        }
    }
    return command;
}

/* Its stdout is a pipe to us, on which it says that it is ready, and nothing else. */
static bool start_server(struct svl_served_line *self, char **command, struct svl_error *error)
{
    struct svl_child *server = &self->server;
    int ready[2];
    self->log = tmpfile();
    if (self->log == NULL || pipe2(ready, O_CLOEXEC) != 0) {
        return svl_fail(error, "cannot start the server: %s", strerror(errno));
    }
    server->output = ready[1];
    server->errors = fileno(self->log);
    bool ok = svl_child_start(server, command, error);
    close(ready[1]);
    char first = 0;
    ok = ok && (read(ready[0], &first, 1) == 1 || svl_fail(error, "the server did not start"));
    close(ready[0]);
    return ok;
}

bool svl_served_line_open(struct svl_served_line *self, const struct svl_service *service,
                          struct svl_error *error)
{
    *self = (struct svl_served_line){
        .ethernet.descriptor = -1,
        .cable = {self, exchange, service->lockstep ? skip_to : wait_until},
    };
    struct svl_arena arena = {0};
    const bool ok = svl_namespace_enter(MASTERS_END, error) &&
                    start_server(self, command_for(&arena, service), error) &&
                    svl_ethernet_open(&self->ethernet, MASTERS_END, error);
    svl_arena_free(&arena);
    prctl(PR_SET_TIMERSLACK, 1); /* or each cycle would start 50 µs late */
    return ok;
}

static void pass_log_on(FILE *log, bool whole)
{
    char line[SVL_LOG_LINE_BYTES];
    (void)fseek(log, 0, SEEK_SET);
    while (fgets(line, sizeof line, log) != NULL) {
        if (whole || (strstr(line, "] drive ") == NULL && strstr(line, ": EtherCAT on ") == NULL)) {
            (void)fputs(line, stderr);
        }
    }
}

void svl_served_line_close(struct svl_served_line *self, bool has_failed)
{
    if (self->server.pid != 0) {
        svl_child_signal(&self->server, SIGTERM);
        waitpid(self->server.pid, NULL, 0);
    }
    if (self->log != NULL) {
        pass_log_on(self->log, has_failed);
        (void)fclose(self->log);
    }
    svl_ethernet_close(&self->ethernet);
}
