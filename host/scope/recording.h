/*
 * Samples that have been copied out of a recorder, still as its words. Copying is quick, and so is
 * done by the thread that owns the machine; any thread may then write the copy as text.
 */
#pragma once

#include <stdio.h>

#include "host/scope/quantities.h"

struct svl_columns {
    struct svl_column list[SVL_SCOPE_CHANNELS];
    unsigned count;
};

/* One block of the heap, which free() takes back. */
struct svl_recording {
    struct svl_columns columns;
    unsigned row_words;
    uint32_t divider;
    uint32_t first; /* the recorder's number for the first sample */
    uint32_t count;
    int64_t trigger_index; /* -1: the trigger is not among the samples */
    double start_s;        /* the machine's time at the first sample */
    uint32_t words[];
};

size_t svl_columns_row_words(const struct svl_columns *columns);

/* The newest so many samples, or all that there are. `newest_s` is the time of the newest. */
struct svl_recording *svl_recording_take(const struct svl_recorder *recorder,
                                         const struct svl_columns *columns, uint32_t most,
                                         double newest_s);

/* NULL for want of memory, as is the above. */
struct svl_recording *svl_recording_copy(const struct svl_recording *self);

/* In the column's unit. */
double svl_recording_value(const struct svl_recording *self, unsigned column, uint32_t sample);

/* These two leave the last line open. */
void svl_recording_write_json(const struct svl_recording *self, FILE *file);

/* Its time counts from the trigger, or else from the first sample. */
void svl_recording_write_csv(const struct svl_recording *self, FILE *file);
