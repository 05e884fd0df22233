/*
 * Brings a line of SVL_LINE_MODEL drives to SafeOP, with their factory PDOs and distributed clocks,
 * as a master does that has their device description. It needs no mailbox.
 */
#pragma once

#include "firmware/base/esc.h"
#include "host/bench/cable.h"

/* Each drive has this much of the logical memory: its outputs, and then its inputs. */
enum {
    SVL_LINE_OUTPUT_BYTES = 12,
    SVL_LINE_INPUT_BYTES = 28,
    SVL_LINE_DRIVE_BYTES = SVL_LINE_OUTPUT_BYTES + SVL_LINE_INPUT_BYTES,

    SVL_LINE_CONTROLWORD_AT = 0,
    SVL_LINE_TARGET_AT = 2,
    SVL_LINE_ERROR_CODE_AT = SVL_LINE_OUTPUT_BYTES,
    SVL_LINE_STATUSWORD_AT = SVL_LINE_OUTPUT_BYTES + 2,
    SVL_LINE_POSITION_AT = SVL_LINE_OUTPUT_BYTES + 4,

    SVL_LINE_CYCLE_NS = 1000000,
    SVL_LINE_SYNC0_SHIFT_NS = 900000, /* after each whole cycle of the system time */
};

bool svl_line_start_up(const struct svl_cable *cable, size_t drive_count, struct svl_error *error);

/* Asks every drive for a state. */
bool svl_line_order(const struct svl_cable *cable, size_t drive_count, enum svl_al_state state,
                    struct svl_error *error);
