/* Homing mode: starts and stops the axis's homing, and reports how it went. */
#pragma once

#include "firmware/cia402/mode.h"

struct svl_homing_mode {
    bool busy;
    bool was_wanted;      /* the start bit, in the last period */
    bool attained;        /* it stays so, in and out of the mode, until the next start */
    uint64_t error;       /* the cause, as a set */
    int32_t offset_units; /* for the origin that is being sought */
};

struct svl_mode_report svl_homing_mode_step(struct svl_homing_mode *self,
                                            const struct svl_mode_context *context);

/* The start bit has risen while operation is not enabled. */
void svl_homing_mode_start_disabled(struct svl_homing_mode *self, struct svl_axis *axis,
                                    const struct svl_commands *commands);

/* In each period in which the mode does not have the axis. */
void svl_homing_mode_rest(struct svl_homing_mode *self, struct svl_axis *axis);

uint16_t svl_homing_mode_bits(const struct svl_homing_mode *self, const struct svl_axis *axis);

/* What the objects ask for, what the origin is then called, and what speaks against a start. */
struct svl_homing_plan svl_homing_mode_plan(const struct svl_axis *axis,
                                            const struct svl_commands *commands);
int32_t svl_homing_mode_offset_units(const struct svl_axis *axis,
                                     const struct svl_commands *commands);
enum svl_homing_objection svl_homing_mode_judge(const struct svl_axis *axis,
                                                const struct svl_commands *commands);
