/* The trace around each fault of a drive: every axis has a scope that is always armed for one. */
#pragma once

#include "host/scope/oscilloscope.h"

enum {
    SVL_KEPT_TRIPS = 16
};

struct svl_trip {
    unsigned id; /* from 1, for each drive */
    unsigned axis;
    const struct svl_alarm *alarm;
    double time_s;
    struct svl_fault_record record;  /* as it went into the axis's history, if it did */
    struct svl_recording *recording; /* NULL while its end is still being recorded */
};

struct svl_trips {
    struct svl_oscilloscope watches[SVL_MAX_AXES];
    unsigned open_ids[SVL_MAX_AXES];      /* the trip that each is recording, or 0 */
    struct svl_trip kept[SVL_KEPT_TRIPS]; /* a ring, by id */
    unsigned last_id;
};

/* Arms a zeroed one, and returns the first of its scopes. NULL for want of memory. */
struct svl_scope *svl_trips_start(struct svl_trips *self, const struct svl_drive *drive);

/* About once a millisecond of the machine's time. */
void svl_trips_tend(struct svl_trips *self, const struct svl_drive *drive, double time_s);

/* NULL if there was none such, or later ones have taken its place. */
const struct svl_trip *svl_trips_find(const struct svl_trips *self, unsigned id);

/* A copy of its trace, as far as that has come; NULL for want of memory. */
struct svl_recording *svl_trips_trace(const struct svl_trips *self, const struct svl_trip *trip);

void svl_trips_free(struct svl_trips *self);

/* Where several rows share the number, one that is active comes first. NULL if none has it. */
const struct svl_alarm *svl_alarm_numbered(const struct svl_alarms *alarms, int32_t number);
