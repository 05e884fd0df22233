/* What a served drive has beside it for HTTP: a scope, the traces of its trips, and its tuning. */
#pragma once

#include "host/scope/trips.h"
#include "host/tuning/identification.h"
#include "host/tuning/job.h"

struct svl_instruments {
    struct svl_oscilloscope scope;
    struct svl_trips trips;
    struct svl_identification identifications[SVL_MAX_AXES];
    struct svl_job *job; /* the last, or NULL */
    unsigned job_count;
};

/* One for each drive, with its scopes attached. NULL for want of memory. */
struct svl_instruments *svl_instruments_create(struct svl_machine *machine);

/* About once a millisecond of the machine's time. */
void svl_instruments_tend(struct svl_instruments *all, const struct svl_machine *machine,
                          double time_s);

/* Ends the jobs, and takes the scopes off the drives. Takes NULL too. */
void svl_instruments_free(struct svl_instruments *all, struct svl_machine *machine);
