/* Tells the log when the host falls behind real time: by how much, why, and what to do. */
#pragma once

#include "host/base/log.h"

/* How far each of three clocks has come. */
struct svl_progress {
    int64_t host_ns;
    int64_t machine_ns;
    int64_t processor_ns; /* of the thread that runs the machine */
};

struct svl_lateness {
    struct svl_log *log;
    int64_t allowance_ns;
    size_t drive_count;
    size_t threads;

    uint64_t stalls; /* beyond the allowance */
    int64_t worst_ns;
    bool under_way;
    struct svl_progress since; /* the stall began, or its pace was last judged */
    int64_t next_stall_told_ns;
    int64_t next_pace_told_ns;
};

/* Ask whenever the host looks at its clock. If it is late beyond the allowance, note that. */
bool svl_lateness_is_late(struct svl_lateness *self, int64_t late_ns);
void svl_lateness_note(struct svl_lateness *self, int64_t late_ns, struct svl_progress now);

/* The totals, if there was any lateness. */
void svl_lateness_sum_up(const struct svl_lateness *self);
