/* How far a study has come, for another thread to look at, and that thread's wish to end it. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>

enum {
    SVL_MOST_STAGES = 24
};

struct svl_stages {
    size_t count;
    struct svl_stage {
        const char *name;
        char result[96]; /* empty until it has one */
        unsigned done;
        unsigned total; /* 0: not known */
    } list[SVL_MOST_STAGES];
};

struct svl_job_progress {
    pthread_mutex_t lock; /* of the stages */
    struct svl_stages stages;
    atomic_bool cancelled;
};

/* The stage replaces the last one if that has its name. */
void svl_job_progress_tell(struct svl_job_progress *self, const struct svl_stage *stage);

struct svl_stages svl_job_progress_stages(struct svl_job_progress *self);
