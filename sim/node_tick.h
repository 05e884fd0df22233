/* The parts of a node's tick, in their order, for those who run it: node.c and abreast.c. */
#pragma once

#include "firmware/base/timebase.h"
#include "sim/node.h"

static inline int64_t svl_node_next_tick_ns(const struct svl_node *self)
{
    return self->time_ns + SVL_TICK_NS + self->actuation.period_trim_ns;
}

static inline void svl_node_pass_time(struct svl_node *self)
{
    self->time_ns = svl_node_next_tick_ns(self);
    if (self->station != NULL) {
        svl_station_sample(self->station, self->time_ns, &self->sample);
    }
}

static inline void svl_node_step_plant(struct svl_node *self)
{
    svl_plant_step(&self->plant, &self->actuation, &self->sample);
    if (self->actuation.flipping_outputs != 0) {
        svl_edges_note_timed(&self->edges, &self->actuation, &self->drive, &self->plant,
                             self->time_ns);
    }
    svl_wiring_sample(&self->wiring, &self->plant, self->plant.axis_count, &self->sample);
}

/* It does not look at the plant. */
static inline void svl_node_step_firmware(struct svl_node *self)
{
    svl_generator_sample(&self->generator, &self->actuation.pulse_counter, &self->sample);
    svl_drive_tick(&self->drive, &self->sample, &self->actuation);
    svl_wiring_work_brakes(&self->wiring, &self->actuation, self->plant.axis_count);
}

static inline bool svl_node_has_new_levels(const struct svl_node *self)
{
    return self->actuation.outputs != self->edges.levels;
}

static inline void svl_node_note_levels(struct svl_node *self)
{
    if (svl_node_has_new_levels(self)) {
        svl_edges_note_levels(&self->edges, self->actuation.outputs, &self->drive, &self->plant,
                              self->time_ns);
    }
}

static inline bool svl_node_poll_is_due(const struct svl_node *self)
{
    return self->drive.ticks % SVL_TICKS_PER_MS == 0;
}
