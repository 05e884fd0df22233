/* Tells how far a session has come: to a job's owner, or else on stderr. */
#include <stdarg.h>
#include <stdio.h>

#include "host/tuning/session.h"

#define CLEAR_LINE "\r\033[K"

void svl_session_stage(struct svl_session *self, const char *stage)
{
    self->stage = stage;
    if (self->progress != NULL) {
        svl_job_progress_tell(self->progress, &(struct svl_stage){.name = stage});
    }
    if (self->live) {
        (void)fprintf(stderr, CLEAR_LINE "servoloom: %s ...", stage);
    }
}

void svl_session_progress(const struct svl_session *self, unsigned done, unsigned count)
{
    if (self->progress != NULL) {
        svl_job_progress_tell(
            self->progress, &(struct svl_stage){.name = self->stage, .done = done, .total = count});
    }
    if (self->live) {
        (void)fprintf(stderr, CLEAR_LINE "servoloom: %s ... %u", self->stage, done);
        if (count > 0) {
            (void)fprintf(stderr, " of %u", count);
        }
    }
}

void svl_session_result(struct svl_session *self, const char *format, ...)
{
    struct svl_stage stage = {.name = self->stage};
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(stage.result, sizeof stage.result, format, arguments);
    va_end(arguments);
    if (self->progress != NULL) {
        svl_job_progress_tell(self->progress, &stage);
    } else {
        (void)fprintf(stderr, "%sservoloom: %s: %s\n", self->live ? CLEAR_LINE : "", stage.name,
                      stage.result);
    }
}
