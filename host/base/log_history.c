#include "host/base/log_history.h"

#include <stdio.h>
#include <string.h>

static size_t kept_lines(const struct svl_log_history *self)
{
    return self->count < SVL_LOG_HISTORY_LINES ? self->count : SVL_LOG_HISTORY_LINES;
}

static size_t place_of(const struct svl_log_history *self, size_t age)
{
    return (self->count - 1 - age) % SVL_LOG_HISTORY_LINES;
}

void svl_log_history_add(struct svl_log_history *self, double time_s, const char *text,
                         bool is_repeat)
{
    for (size_t age = 0; is_repeat && age < kept_lines(self) && age < SVL_LOG_RECENT_LINES; age++) {
        struct svl_past_line *line = &self->lines[place_of(self, age)];
        if (strcmp(line->text, text) == 0) {
            line->time_s = time_s;
            line->times++;
            return;
        }
    }
    struct svl_past_line *line = &self->lines[self->count++ % SVL_LOG_HISTORY_LINES];
    line->time_s = time_s;
    line->times = 1;
    (void)snprintf(line->text, sizeof line->text, "%s", text);
}

const struct svl_past_line *svl_log_history_recall(const struct svl_log_history *self, size_t age)
{
    return age < kept_lines(self) ? &self->lines[place_of(self, age)] : NULL;
}
