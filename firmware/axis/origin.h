/* Where an axis has its zero: from power-on, by an order, or by homing. All of it runs in ticks. */
#pragma once

#include "firmware/axis/axis.h"

/* While the axis starts, once the encoder has been read. */
void svl_axis_place_first_origin(struct svl_axis *self);

/* The present position becomes this many counts from the origin. */
void svl_axis_set_position(struct svl_axis *self, int64_t counts);

/* Position and origin as at power-on, by the settings as they are now. The power must be off. */
void svl_axis_restart_position(struct svl_axis *self);

static inline bool svl_axis_needs_no_homing(const struct svl_axis *self)
{
    const struct svl_axis_settings *settings = &self->config->settings;
    return settings->homing.not_if_absolute &&
           settings->motor.encoder_kind == SVL_ENCODER_MULTI_TURN;
}

/* As the settings describe it. */
struct svl_homing_plan svl_axis_homing_plan(const struct svl_axis *self);

/* While it lasts, homing gives the orders. The axis must be running. */
enum svl_homing_objection svl_axis_home(struct svl_axis *self, const struct svl_homing_plan *plan);
void svl_axis_return_home(struct svl_axis *self, const struct svl_homing_plan *plan);
void svl_axis_cancel_homing(struct svl_axis *self);

/* Each millisecond of homing. */
struct svl_order svl_axis_step_homing(struct svl_axis *self);
