/*
 * Counts instructions with SysTick. Under `-icount shift=7` each takes 128 ns of the emulator's
 * time, in which SysTick counts at 25 MHz.
 *
 * The linker sends the calls to svl_drive_tick() and svl_axis_tick() through here, so the code that
 * is measured is the shipped code. Each count includes its call.
 */
#pragma once

#include "firmware/base/timebase.h"

enum {
    SVL_KNOWN_INSTRUCTIONS = 20000
};

struct svl_meter {
    int32_t worst_by_slot[SVL_TICKS_PER_MS]; /* svl_drive_tick(), by its place in a millisecond */
    int32_t worst_at_tick[SVL_TICKS_PER_MS];
    int32_t current_loop; /* the worst svl_axis_tick() with no outer loop due */
    int64_t sum;
    int32_t ticks;
};

extern struct svl_meter svl_meter;

/* Returns what it counts for a loop of SVL_KNOWN_INSTRUCTIONS. */
int32_t svl_meter_start(void);
