/* What a frame of classic CAN is on the wire: how long it takes, and how it ranks. */
#pragma once

#include "firmware/base/can.h"

/* With its stuff bits, and the three idle bits after it. */
unsigned svl_can_frame_bits(const struct svl_can_frame *frame);

/* Of two frames that start together, the one with the lower rank wins the bus. */
uint32_t svl_can_frame_rank(const struct svl_can_frame *frame);
