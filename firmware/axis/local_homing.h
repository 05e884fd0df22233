/* Homing under local control: starts and ends it as actions, inputs and the first enable ask. */
#pragma once

#include "firmware/axis/axis.h"

struct svl_local_homing {
    uint32_t waiting; /* actions, until the axis runs */
    uint32_t working; /* actions under way */
    bool has_run;
};

/* Each millisecond, with new actions and the inputs that have come on. Returns those that ended. */
uint32_t svl_local_homing_step(struct svl_local_homing *self, struct svl_axis *axis, uint32_t asked,
                               uint32_t rising);

/* In its place, while a master commands the axis: only the origin can be set. */
void svl_local_homing_assist(struct svl_local_homing *self, struct svl_axis *axis, uint32_t asked,
                             uint32_t rising);
