/*
 * The log: one plain line for each thing worth telling, normally on stderr.
 *
 * A line that keeps coming back is shown SVL_LOG_REPEATS_SHOWN times, and from then on counted, so
 * that a polling master cannot bury the rest. A reader that stops reading costs one short wait;
 * after it, lines are dropped and counted until there is room again. Control characters, which
 * could forge a line or steer a terminal, are shown as '?'. Any thread may write a line.
 */
#pragma once

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SVL_LOG_LINE_BYTES = 768, /* a longer line is cut */
    SVL_LOG_RECENT_LINES = 32,
    SVL_LOG_REPEATS_SHOWN = 3,
};

struct svl_log_recent {
    char text[SVL_LOG_LINE_BYTES];
    uint64_t times; /* 0 in a free entry */
    uint64_t times_told;
    int64_t seen_ns;
};

struct svl_log_history;

/* Takes the descriptor's place, and hears every line, repeats too, without the time. */
struct svl_log_reader {
    void *context;
    void (*hear)(void *context, const char *text);
};

struct svl_log {
    struct svl_log_reader reader; /* optional */
    pthread_mutex_t lock;
    struct svl_log_history *history; /* optional, for lines with a time; under the lock */
    int descriptor;
    uint64_t lines_dropped;
    struct svl_log_recent recent[SVL_LOG_RECENT_LINES];
};

/* The descriptor stays the caller's. The program must ignore SIGPIPE. */
void svl_log_init(struct svl_log *self, int descriptor);

/* Writes "servoloom: TEXT" and a newline. */
void svl_log_line(struct svl_log *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

/* Writes "servoloom: [1.250 s] TEXT". Lines that differ only in their time count as repeats. */
void svl_log_at(struct svl_log *self, double time_s, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Tells the counts of repeats that are still untold, and forgets the recent lines. */
void svl_log_flush(struct svl_log *self);
