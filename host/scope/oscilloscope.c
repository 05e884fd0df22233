#include "host/scope/oscilloscope.h"

#include <math.h>
#include <stdlib.h>

#include "firmware/base/timebase.h"

/* Far beyond any position, and well within the 64 bits of a level. */
static const double FARTHEST_COUNTS = 1e18;

void svl_scope_order_set_level(struct svl_scope_order *self, double level)
{
    const double value = fmax(fmin(level / self->source.scale, FARTHEST_COUNTS), -FARTHEST_COUNTS);
    self->sweep.trigger.level = (float)value;
    self->sweep.trigger.level_halves = (int64_t)floor(value) + (int64_t)ceil(value);
}

void svl_oscilloscope_free(struct svl_oscilloscope *self)
{
    free(self->scope.recorder.ring);
    free(self->latest);
    self->latest = NULL;
    svl_recorder_init(&self->scope.recorder, NULL, 0);
}

bool svl_oscilloscope_start(struct svl_oscilloscope *self, const struct svl_drive *drive,
                            const struct svl_scope_order *order)
{
    const size_t words = svl_columns_row_words(&order->columns) * order->sweep.length;
    uint32_t *ring = malloc(words * sizeof *ring);
    if (ring == NULL) {
        return false;
    }
    svl_oscilloscope_free(self);
    svl_recorder_init(&self->scope.recorder, ring, words);
    self->order = *order;
    self->runs++;
    self->captures = 0;

    struct svl_scope_plan plan = {.channel_count = order->columns.count,
                                  .trigger = svl_column_pick(&order->source),
                                  .sweep = order->sweep};
    for (unsigned i = 0; i < plan.channel_count; i++) {
        plan.channels[i] = svl_column_pick(&order->columns.list[i]);
    }
    return svl_scope_arm(&self->scope, drive, &plan);
}

struct svl_recording *svl_oscilloscope_peek(const struct svl_oscilloscope *self, uint32_t most)
{
    return svl_recording_take(&self->scope.recorder, &self->order.columns, most, self->newest_s);
}

static void keep_capture(struct svl_oscilloscope *self)
{
    free(self->latest);
    self->latest = svl_oscilloscope_peek(self, UINT32_MAX);
    self->captures++;
}

bool svl_oscilloscope_tend(struct svl_oscilloscope *self, const struct svl_drive *drive,
                           double time_s)
{
    struct svl_recorder *recorder = &self->scope.recorder;
    const enum svl_recorder_state state = svl_recorder_state(recorder);
    if (state == SVL_RECORDER_STOPPED) {
        return false;
    }
    /* After a restart the drive counts its ticks anew, and the last sample seems to lie ahead. */
    const int32_t age_ticks = (int32_t)(drive->ticks - 1 - recorder->extent.last_tick);
    self->newest_s = time_s - fmax(age_ticks, 0) / SVL_TICK_HZ;
    if (state != SVL_RECORDER_DONE) {
        return false;
    }
    keep_capture(self);
    (self->order.mode == SVL_SCOPE_NORMAL ? svl_recorder_rearm : svl_recorder_stop)(recorder);
    return true;
}

void svl_oscilloscope_stop(struct svl_oscilloscope *self)
{
    svl_recorder_stop(&self->scope.recorder);
    if (self->latest == NULL && self->scope.recorder.extent.count > 0) {
        keep_capture(self);
    }
}
