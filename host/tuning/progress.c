#include "host/tuning/progress.h"

#include <stdbool.h>
#include <string.h>

void svl_job_progress_tell(struct svl_job_progress *self, const struct svl_stage *stage)
{
    struct svl_stages *stages = &self->stages;
    pthread_mutex_lock(&self->lock);
    const bool is_new =
        stages->count == 0 || strcmp(stages->list[stages->count - 1].name, stage->name) != 0;
    stages->count += is_new && stages->count < SVL_MOST_STAGES ? 1 : 0;
    stages->list[stages->count - 1] = *stage;
    pthread_mutex_unlock(&self->lock);
}

struct svl_stages svl_job_progress_stages(struct svl_job_progress *self)
{
    pthread_mutex_lock(&self->lock);
    const struct svl_stages stages = self->stages;
    pthread_mutex_unlock(&self->lock);
    return stages;
}
