/*
 * The pace of a served machine. In real time it follows the host's clock; in lock-step it moves
 * only when a link says so. Either way it runs in short slices, between which the links are served
 * and signals are seen.
 */
#pragma once

#include "host/files/capture.h"
#include "host/links/link.h"
#include "host/serve/lateness.h"
#include "host/setup/assembly.h"

struct svl_clock_settings {
    bool lockstep;
    int64_t cycle_ns;
    int64_t allowance_ns;
    size_t threads;
};

struct svl_instruments;
struct svl_traffic;

struct svl_clock {
    struct svl_assembly *assembly;
    struct svl_log *log;
    struct svl_capture *capture;
    struct svl_instruments *instruments; /* one for each drive, or NULL */
    struct svl_traffic *traffic;         /* NULL without HTTP, where nobody could look at it */
    struct svl_clock_settings settings;
    int64_t goal_ns;   /* where the machine should be; what is short of a tick carries over */
    int64_t origin_ns; /* the host's time at tick 0 */
    int64_t awake_ns;  /* the host's time when it was last seen to run */
    struct svl_lateness lateness;
};

/* A point that both the host's time and the machine's must have passed. */
struct svl_moment {
    int64_t host_ns;
    int64_t tick;
};

/* The drives must have powered up. */
void svl_clock_init(struct svl_clock *self, struct svl_assembly *assembly, struct svl_log *log,
                    struct svl_capture *capture, struct svl_clock_settings settings);

/* Real time counts from here. */
void svl_clock_start(struct svl_clock *self);

void svl_clock_watch(const struct svl_clock *self, struct svl_watch *watch);

/* One slice of what is due. */
void svl_clock_run(struct svl_clock *self);

/* The machine's time for what has just come in. Any stall of the host up to now is excused. */
int64_t svl_clock_arrival_ns(struct svl_clock *self, int64_t age_ns);

/* After a link has moved the machine by itself, as EtherCAT frames do in lock-step. */
void svl_clock_follow_machine(struct svl_clock *self);

/* Puts what the drives have to tell into the log, and what they have recorded in its place. */
void svl_clock_log_events(struct svl_clock *self);

/* In lock-step, orders a step, and tells when it will be over. */
struct svl_moment svl_clock_step(struct svl_clock *self, int64_t duration_ns);

/* While a step is under way, a link changes nothing, so that no result depends on the slices. */
bool svl_clock_is_stepping(const struct svl_clock *self);

bool svl_clock_has_passed(const struct svl_clock *self, struct svl_moment moment);

static inline int64_t svl_clock_tick(const struct svl_clock *self)
{
    return (int64_t)self->assembly->machine.ticks;
}

double svl_clock_time_s(const struct svl_clock *self);

/* Logs the totals of lateness, if there was any. */
void svl_clock_stop(const struct svl_clock *self);
