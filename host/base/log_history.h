/* The latest lines of a log, kept for whoever asks later. A zeroed history is an empty one. */
#pragma once

#include "host/base/log.h"

enum {
    SVL_LOG_HISTORY_LINES = 1024
};

struct svl_past_line {
    double time_s; /* of its last repeat */
    uint64_t times;
    char text[SVL_LOG_LINE_BYTES];
};

struct svl_log_history {
    uint64_t count;
    struct svl_past_line lines[SVL_LOG_HISTORY_LINES];
};

/* A line that the log has stopped showing, since it `is_repeat`, only counts up its last entry. */
void svl_log_history_add(struct svl_log_history *self, double time_s, const char *text,
                         bool is_repeat);

/* Age 0 is the newest. NULL beyond the oldest that is kept. */
const struct svl_past_line *svl_log_history_recall(const struct svl_log_history *self, size_t age);
