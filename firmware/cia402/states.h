/*
 * CiA 402's power state machine. A command changes the state at once, and the axis then takes its
 * time: until its power has come on or gone off, the statusword shows the state that is still true.
 */
#pragma once

#include "firmware/axis/axis.h"

enum svl_device_state {
    SVL_NOT_READY,
    SVL_SWITCH_ON_DISABLED,
    SVL_READY_TO_SWITCH_ON,
    SVL_SWITCHED_ON,
    SVL_OPERATION_ENABLED,
    SVL_QUICK_STOP_ACTIVE,
    SVL_FAULT_REACTION_ACTIVE,
    SVL_FAULT,
    SVL_DEVICE_STATE_COUNT,
};

struct svl_states {
    enum svl_device_state state;
    enum svl_device_state shown;
    uint32_t periods;  /* in this state */
    int32_t stop;      /* enum svl_stop: how the last command to leave operation wants it done */
    bool has_objected; /* to the present command */
    uint16_t controlword;
    enum svl_profile_mode mode; /* in force; the owner keeps it up to date */
};

/* Each period of the position loop. Fills in the enable and the stops of the axis's demand. */
void svl_states_step(struct svl_states *self, struct svl_axis *axis, uint16_t controlword);

/* Bits 0 to 3, 5 and 6 of the statusword. */
uint16_t svl_states_bits(const struct svl_states *self);
