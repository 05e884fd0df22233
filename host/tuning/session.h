/*
 * One axis of a simulated drive, in the hands of a tuning tool. The tool sees what the firmware
 * measures and nothing of the plant, and all its time passes here, under the travel limit.
 */
#pragma once

#include "host/setup/assembly.h"
#include "host/tuning/progress.h"

#define SVL_USUAL_TRAVEL_TURNS 2.0
#define SVL_LEAST_TRAVEL_TURNS 0.25
#define SVL_MOST_TRAVEL_TURNS 1e6

struct svl_session {
    struct svl_assembly assembly;
    struct svl_node *node;
    struct svl_channel *channel;
    unsigned axis;
    int64_t *first_values; /* by row, as the session found them */
    int64_t centre_counts;
    double travel_rad; /* to each side of the centre */
    double farthest_rad;
    const char *stage;                 /* of the work, for the progress line */
    bool live;                         /* stderr is a terminal */
    struct svl_job_progress *progress; /* if not NULL, it takes the place of stderr */
    struct svl_error error;
};

/* Once the assembly has power, and the axis and the travel are filled in. */
void svl_session_begin(struct svl_session *self);

static inline const struct svl_axis_config *svl_session_config(const struct svl_session *self)
{
    return self->channel->axis.config;
}

double svl_session_rad_per_count(const struct svl_session *self);

/* The next four fail with the cause in `error`: an alarm, the travel limit, a verdict, or a
 * cancellation. */
bool svl_session_start(struct svl_session *self, enum svl_action procedure);
bool svl_session_run(struct svl_session *self, uint32_t ticks);

/* Until the procedure has ended and the power is off. */
bool svl_session_finish(struct svl_session *self, enum svl_action procedure);

/* Fails unless the procedure still runs. */
bool svl_session_check(struct svl_session *self, enum svl_action procedure);

/* Progress on stderr: a line for each stage, which on a terminal also shows how far it has come. */
void svl_session_stage(struct svl_session *self, const char *stage);
void svl_session_progress(const struct svl_session *self, unsigned done, unsigned count);
void svl_session_result(struct svl_session *self, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
