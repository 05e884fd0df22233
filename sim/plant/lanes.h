/*
 * Several plants side by side, so that a processor's vector registers step them all at once.
 *
 * There is no second physics: each lane runs the functions of svl_plant_step(), and gets the same
 * bits. But only a plant's ordinary ticks can go side by side: one axis, switching, with no fault,
 * and no switch or stop just ahead. For any other tick it leaves its lane. While it is in one, its
 * own struct is out of date.
 */
#pragma once

#include "sim/plant/lane_columns.h"

/* Zeroed, every lane is empty. */
struct svl_lanes {
    unsigned occupied;  /* a bit for each lane */
    uint8_t mass_count; /* these two are the same in all lanes */
    uint8_t load_index;
    bool brake_released[SVL_LANE_COUNT]; /* as when the plant joined */
    struct svl_lane_columns columns;
};

/* In this build, on this processor. They work on any. */
bool svl_lanes_are_faster(void);

static inline bool svl_lanes_hold(const struct svl_lanes *self, unsigned lane)
{
    return (self->occupied & SVL_BIT(lane)) != 0;
}

/* Takes a plant into an empty lane, if its next tick is an ordinary one. `sample` is its last. */
bool svl_lanes_join(struct svl_lanes *self, unsigned lane, const struct svl_plant *plant,
                    const struct svl_actuation *actuation, const struct svl_sample *sample);

/* Brings the plant up to date, and empties its lane. */
void svl_lanes_leave(struct svl_lanes *self, unsigned lane, struct svl_plant *plant);

/* Before each step, for each lane that is occupied. If it is false, the plant must leave. */
static inline bool svl_lanes_feed(struct svl_lanes *self, unsigned lane,
                                  const struct svl_actuation *actuation)
{
    const struct svl_axis_actuation *axis = &actuation->axis[0];
    for (unsigned lead = 0; lead < SVL_LEAD_COUNT; lead++) {
        self->columns.duty[lead][lane] = axis->duty[lead];
    }
    self->columns.regen_on[lane] = actuation->regen_on;
    return self->columns.is_ordinary[lane] != 0 && axis->gates_on &&
           axis->brake_released == self->brake_released[lane];
}

void svl_lanes_step(struct svl_lanes *self);

/* Updates the sample that the plant joined with, as svl_plant_step() would. */
static inline void svl_lanes_sample(const struct svl_lanes *self, unsigned lane,
                                    struct svl_plant *plant, const struct svl_actuation *actuation,
                                    struct svl_sample *sample)
{
    const struct svl_lane_columns *columns = &self->columns;
    struct svl_axis_sample *axis = &sample->axis[0];
    axis->current_u_adc = (uint16_t)columns->current_u_adc[lane];
    axis->current_v_adc = (uint16_t)columns->current_v_adc[lane];
    svl_shaft_encoder_read(&plant->axis[0].encoder, actuation->axis[0].encoder_request,
                           columns->shaft_position[lane], axis);
    axis->bridge_tripped = columns->bridge_tripped[lane] != 0;
    sample->link_adc = (uint16_t)columns->link_adc[lane];
}
