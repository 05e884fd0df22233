/* Homing mode: starts and stops the axis's homing, and reports how it went. */
#pragma once

#include "firmware/cia402/mode.h"

struct svl_homing_mode {
    bool busy;
    bool attained;  /* it stays so, in and out of the mode, until the next start */
    uint64_t error; /* the cause, as a set */
};

struct svl_mode_report svl_homing_mode_step(struct svl_homing_mode *self,
                                            const struct svl_mode_context *context);

/* In each period in which the mode does not have the axis. */
void svl_homing_mode_rest(struct svl_homing_mode *self, struct svl_axis *axis);

/* The start bit rose on an axis that is not enabled. Only the method that moves nothing can act. */
void svl_homing_mode_set_here(struct svl_homing_mode *self, struct svl_axis *axis,
                              const struct svl_commands *commands);

uint16_t svl_homing_mode_bits(const struct svl_homing_mode *self);
