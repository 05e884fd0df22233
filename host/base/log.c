#include "host/base/log.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "host/base/log_history.h"
#include "host/base/monotonic.h"
#include "host/base/printable.h"

enum {
    PATIENCE_MS = 200,
    FRINGE_BYTES = 96, /* room for what goes before and after the text */
    FIRST_COUNT_TOLD = 100,
};

/* A line that comes back after this long is news again. */
static const int64_t MEMORY_NS = 5 * SVL_NS_PER_S;

void svl_log_init(struct svl_log *self, int descriptor)
{
    memset(self, 0, sizeof *self);
    pthread_mutex_init(&self->lock, NULL);
    self->descriptor = descriptor;
}

/*
 * O_NONBLOCK would change stderr for the shell and for every child too. A pipe that polls as
 * writable takes PIPE_BUF bytes without waiting, which is more than any line.
 */
static bool offer(int descriptor, const char *line, int patience_ms)
{
    size_t left = strlen(line);
    while (left > 0) {
        struct pollfd wait = {.fd = descriptor, .events = POLLOUT};
        int ready = poll(&wait, 1, patience_ms);
        ssize_t written = ready > 0 ? write(descriptor, line, left) : ready;
        if (written < 0 && errno == EINTR) {
            continue;
        }
        if (written <= 0) {
            return false;
        }
        line += written;
        left -= (size_t)written;
    }
    return true;
}

static void emit(struct svl_log *self, const char *before, const char *text, const char *after)
{
    char line[SVL_LOG_LINE_BYTES + 2 * FRINGE_BYTES];
    if (self->lines_dropped > 0) {
        (void)snprintf(line, sizeof line,
                       "servoloom: %" PRIu64 " lines were dropped while nothing read the log\n",
                       self->lines_dropped);
        if (!offer(self->descriptor, line, 0)) {
            self->lines_dropped++;
            return;
        }
    }
    (void)snprintf(line, sizeof line, "servoloom: %s%s%s\n", before, text, after);
    self->lines_dropped = offer(self->descriptor, line, PATIENCE_MS) ? 0 : 1;
}

static void tell_count(struct svl_log *self, struct svl_log_recent *recent, const char *stamp)
{
    char count[FRINGE_BYTES];
    (void)snprintf(count, sizeof count, " (%" PRIu64 " times in all)", recent->times);
    emit(self, stamp, recent->text, count);
    recent->times_told = recent->times;
}

static void forget(struct svl_log *self, struct svl_log_recent *recent)
{
    if (recent->times > recent->times_told) {
        tell_count(self, recent, "");
    }
    memset(recent, 0, sizeof *recent);
}

/* The entry that holds this text, or else the stalest one, emptied for it. */
static struct svl_log_recent *remember(struct svl_log *self, const char *text)
{
    int64_t now_ns = svl_monotonic_ns();
    struct svl_log_recent *stalest = self->recent;
    for (size_t i = 0; i < SVL_LOG_RECENT_LINES; i++) {
        struct svl_log_recent *recent = &self->recent[i];
        if (recent->times > 0 && now_ns - recent->seen_ns > MEMORY_NS) {
            forget(self, recent);
        }
        if (recent->times > 0 && strcmp(recent->text, text) == 0) {
            recent->seen_ns = now_ns;
            return recent;
        }
        if (recent->seen_ns < stalest->seen_ns) {
            stalest = recent;
        }
    }
    forget(self, stalest);
    (void)snprintf(stalest->text, sizeof stalest->text, "%s", text);
    stalest->seen_ns = now_ns;
    return stalest;
}

/* A line with no stamp has no time either. */
static void record(struct svl_log *self, const char *stamp, double time_s, char *text)
{
    svl_make_printable(text);
    if (self->reader.hear != NULL) {
        self->reader.hear(self->reader.context, text);
        return;
    }
    pthread_mutex_lock(&self->lock);
    struct svl_log_recent *recent = remember(self, text);
    recent->times++;
    if (recent->times <= SVL_LOG_REPEATS_SHOWN) {
        bool last = recent->times == SVL_LOG_REPEATS_SHOWN;
        emit(self, stamp, text, last ? " (further repeats are counted)" : "");
        recent->times_told = recent->times;
    } else if (recent->times >= FIRST_COUNT_TOLD && recent->times >= 10 * recent->times_told) {
        tell_count(self, recent, stamp);
    }
    if (self->history != NULL && stamp[0] != '\0') {
        svl_log_history_add(self->history, time_s, text, recent->times > SVL_LOG_REPEATS_SHOWN);
    }
    pthread_mutex_unlock(&self->lock);
}

void svl_log_line(struct svl_log *self, const char *format, ...)
{
    char text[SVL_LOG_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    record(self, "", 0, text);
}

void svl_log_at(struct svl_log *self, double time_s, const char *format, ...)
{
    char text[SVL_LOG_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);

    char stamp[FRINGE_BYTES / 2];
    (void)snprintf(stamp, sizeof stamp, "[%.3f s] ", time_s);
    record(self, stamp, time_s, text);
}

void svl_log_flush(struct svl_log *self)
{
    for (size_t i = 0; i < SVL_LOG_RECENT_LINES; i++) {
        forget(self, &self->recent[i]);
    }
}
