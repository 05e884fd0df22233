#include "host/scope/trips.h"

#include <stdlib.h>

#include "firmware/base/timebase.h"
#include "host/words/words.h"

/* One second, of which the last quarter follows the trip. */
enum {
    SAMPLE_HZ = 2000,
    SAMPLES = SAMPLE_HZ,
    SAMPLES_BEFORE = 3 * SAMPLES / 4,
};

static const char *const CHANNELS[] = {
    "speed_command_rpm",   "speed_rpm",    "torque_command_nm",
    "torque_nm",           "current_u_a",  "current_v_a",
    "following_error_deg", "position_rev", "link_v",
    "overload_pct",        "state",        "fault",
};

enum {
    FAULT_COLUMN = SVL_COUNT_OF(CHANNELS) - 1
};

static bool arm(struct svl_oscilloscope *watch, const struct svl_drive *drive, unsigned axis)
{
    struct svl_scope_order order = {
        .mode = SVL_SCOPE_NORMAL,
        .columns.count = SVL_COUNT_OF(CHANNELS),
        .sweep = {SVL_TICK_HZ / SAMPLE_HZ, SAMPLES, SAMPLES_BEFORE, {.type = SVL_SCOPE_ALARM}},
    };
    struct svl_error error;
    for (unsigned i = 0; i < order.columns.count; i++) {
        svl_column_find(drive, svl_words_format("%s@%u", CHANNELS[i], axis).text,
                        &order.columns.list[i], &error);
    }
    order.source = order.columns.list[FAULT_COLUMN];
    return svl_oscilloscope_start(watch, drive, &order);
}

struct svl_scope *svl_trips_start(struct svl_trips *self, const struct svl_drive *drive)
{
    struct svl_scope *first = NULL;
    for (unsigned axis = drive->model->axis_count; axis-- > 0;) {
        if (!arm(&self->watches[axis], drive, axis)) {
            return NULL;
        }
        self->watches[axis].scope.next = first;
        first = &self->watches[axis].scope;
    }
    return first;
}

const struct svl_alarm *svl_alarm_numbered(const struct svl_alarms *alarms, int32_t number)
{
    const struct svl_alarm *found = NULL;
    for (size_t i = 0; i < alarms->model->alarm_count; i++) {
        if (alarms->model->alarms[i].number == number && (found == NULL || alarms->active[i])) {
            found = &alarms->model->alarms[i];
        }
    }
    return found;
}

/* The motor may have changed since the watch was armed, and with it the counts of a turn. */
static void rescale(struct svl_columns *columns, const struct svl_drive *drive)
{
    for (unsigned i = 0; i < columns->count; i++) {
        svl_column_rescale(&columns->list[i], drive);
    }
}

static void open_trip(struct svl_trips *self, const struct svl_drive *drive, unsigned axis,
                      const struct svl_recording *trace)
{
    const struct svl_alarms *alarms = &drive->channels[axis].axis.alarms;
    const uint32_t index = (uint32_t)trace->trigger_index;
    self->open_ids[axis] = ++self->last_id;
    struct svl_trip *trip = &self->kept[self->last_id % SVL_KEPT_TRIPS];
    free(trip->recording);
    *trip = (struct svl_trip){
        .id = self->last_id,
        .axis = axis,
        .alarm =
            svl_alarm_numbered(alarms, (int32_t)svl_recording_value(trace, FAULT_COLUMN, index)),
        .time_s = trace->start_s + (double)index / SAMPLE_HZ,
        .record = svl_alarms_recall(alarms, 0),
    };
}

static void tend_axis(struct svl_trips *self, const struct svl_drive *drive, unsigned axis,
                      double time_s)
{
    struct svl_oscilloscope *watch = &self->watches[axis];
    rescale(&watch->order.columns, drive);
    const bool is_complete = svl_oscilloscope_tend(watch, drive, time_s);
    struct svl_recording *trace = watch->latest;
    watch->latest = NULL;
    if (self->open_ids[axis] == 0) {
        trace = is_complete ? trace : svl_oscilloscope_peek(watch, SAMPLES);
        if (trace != NULL) {
            open_trip(self, drive, axis, trace);
        }
    }
    const unsigned id = self->open_ids[axis];
    self->open_ids[axis] = is_complete ? 0 : id;
    if (is_complete && svl_trips_find(self, id) != NULL) {
        self->kept[id % SVL_KEPT_TRIPS].recording = trace;
    } else {
        free(trace);
    }
}

void svl_trips_tend(struct svl_trips *self, const struct svl_drive *drive, double time_s)
{
    for (unsigned axis = 0; axis < drive->model->axis_count; axis++) {
        if (self->watches[axis].scope.recorder.extent.has_trigger) {
            tend_axis(self, drive, axis, time_s);
        }
    }
}

const struct svl_trip *svl_trips_find(const struct svl_trips *self, unsigned id)
{
    const struct svl_trip *trip = &self->kept[id % SVL_KEPT_TRIPS];
    return id != 0 && trip->id == id ? trip : NULL;
}

struct svl_recording *svl_trips_trace(const struct svl_trips *self, const struct svl_trip *trip)
{
    return trip->recording != NULL ? svl_recording_copy(trip->recording)
                                   : svl_oscilloscope_peek(&self->watches[trip->axis], SAMPLES);
}

void svl_trips_free(struct svl_trips *self)
{
    for (unsigned axis = 0; axis < SVL_MAX_AXES; axis++) {
        svl_oscilloscope_free(&self->watches[axis]);
    }
    for (unsigned i = 0; i < SVL_KEPT_TRIPS; i++) {
        free(self->kept[i].recording);
    }
}
