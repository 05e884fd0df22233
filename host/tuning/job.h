/*
 * A study on a thread of its own, on a replica of a drive. It runs as fast as the processor allows,
 * and the original neither moves nor waits for it.
 */
#pragma once

#include "host/tuning/design.h"
#include "host/tuning/progress.h"

struct svl_job_order {
    bool tunes; /* else it only measures */
    unsigned axis;
    double travel_turns;
    struct svl_goal goal;
};

enum svl_job_state {
    SVL_JOB_RUNNING,
    SVL_JOB_DONE,
    SVL_JOB_FAILED,
    SVL_JOB_CANCELLED,
};

/* The texts last as long as the job. */
struct svl_job_status {
    enum svl_job_state state;
    struct svl_job_order order;
    struct svl_stages stages;
    const char *result_json; /* if it is done */
    const char *error;       /* if it has failed */
};

struct svl_job;

/* From the thread that owns the original. NULL on failure. */
struct svl_job *svl_job_start(const struct svl_node *original, struct svl_job_order order,
                              struct svl_error *error);

struct svl_job_status svl_job_status(struct svl_job *self);

/* Returns at once; the job ends soon after. */
void svl_job_cancel(struct svl_job *self);

/* Cancels it, and waits for its thread. Takes NULL too. */
void svl_job_free(struct svl_job *self);
