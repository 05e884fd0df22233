#include "host/tuning/job.h"

#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "host/tuning/replica.h"
#include "host/tuning/report.h"

struct svl_job {
    struct svl_job_order order;
    pthread_t thread;
    struct svl_job_progress progress;
    atomic_uint state; /* enum svl_job_state; all below is the worker's while it is running */

    struct svl_replica replica;
    struct svl_session session;
    char *result_json;
};

static bool study_replica(struct svl_job *self)
{
    struct svl_session *session = &self->session;
    struct svl_study *study = svl_arena_array(&session->assembly.arena, 1, sizeof *study);
    svl_replica_power_up(&self->replica);
    svl_session_begin(session);
    if (!(self->order.tunes ? svl_study_tune(session, self->order.goal, study)
                            : svl_study_measure(session, study))) {
        return false;
    }
    struct svl_report report = {.session = session, .study = study, .tuned = self->order.tunes};
    svl_report_compose(&report);
    cJSON *json = svl_report_json(&report);
    svl_report_add_plots(&report, json);
    self->result_json = cJSON_PrintUnformatted(json);
    cJSON_Delete(json);
    return self->result_json != NULL || svl_fail(&session->error, "out of memory");
}

static void *work(void *context)
{
    struct svl_job *self = context;
    /* A batch thread never takes the processor from the one that answers the bus. */
    (void)pthread_setschedparam(pthread_self(), SCHED_BATCH, &(struct sched_param){0});
    const bool ok = study_replica(self);
    svl_assembly_free(&self->session.assembly);
    atomic_store(&self->state, atomic_load(&self->progress.cancelled) ? SVL_JOB_CANCELLED
                               : ok                                   ? SVL_JOB_DONE
                                                                      : SVL_JOB_FAILED);
    return NULL;
}

struct svl_job *svl_job_start(const struct svl_node *original, struct svl_job_order order,
                              struct svl_error *error)
{
    struct svl_job *self = malloc(sizeof *self);
    if (self == NULL) {
        svl_fail(error, "out of memory");
        return NULL;
    }
    *self = (struct svl_job){
        .order = order,
        .progress.lock = PTHREAD_MUTEX_INITIALIZER,
        .session = {.axis = order.axis,
                    .travel_rad = 2 * M_PI * order.travel_turns,
                    .progress = &self->progress},
    };
    svl_replica_take(&self->replica, original, &self->session.assembly);
    const int failure = pthread_create(&self->thread, NULL, work, self);
    if (failure != 0) {
        svl_fail(error, "cannot start a thread: %s", strerror(failure));
        svl_assembly_free(&self->session.assembly);
        free(self);
        return NULL;
    }
    return self;
}

struct svl_job_status svl_job_status(struct svl_job *self)
{
    const enum svl_job_state state = atomic_load(&self->state);
    return (struct svl_job_status){
        .state = state,
        .order = self->order,
        .stages = svl_job_progress_stages(&self->progress),
        .result_json = state == SVL_JOB_DONE ? self->result_json : NULL,
        .error = state == SVL_JOB_FAILED ? self->session.error.message : NULL,
    };
}

void svl_job_cancel(struct svl_job *self)
{
    atomic_store(&self->progress.cancelled, true);
}

void svl_job_free(struct svl_job *self)
{
    if (self != NULL) {
        svl_job_cancel(self);
        pthread_join(self->thread, NULL);
        pthread_mutex_destroy(&self->progress.lock);
        cJSON_free(self->result_json);
        free(self);
    }
}
