/*
 * A stand-in for a drive, on which writes can be rehearsed: the firmware with given values, and no
 * motor, bus or time. It knows what a write overwrites, which rule it breaks, and what it enables.
 */
#pragma once

#include "firmware/drive.h"
#include "host/params/values.h"
#include "sim/flash.h"

struct svl_twin {
    struct svl_drive drive;
    struct svl_flash flash;
    bool knows_inputs;
    uint32_t inputs; /* the terminals that conduct */
};

/* With the factory's values where the set has none. */
struct svl_twin *svl_twin_create(struct svl_arena *arena, const struct svl_values *values,
                                 const struct svl_nameplate *nameplate);

int64_t svl_twin_read(const struct svl_twin *self, struct svl_entry entry);

/* A refusal for the state of the axis or the bus, or for a lock, is left to the drive itself. */
enum svl_refusal svl_twin_judge(const struct svl_twin *self, struct svl_entry entry, int64_t raw);

/* Whatever the rules say. */
void svl_twin_write(struct svl_twin *self, struct svl_entry entry, int64_t raw);

/*
 * The axes that the settings and the inputs enable, as a mask. If the inputs are not known, that is
 * with all of them open, and a second mask above it is with all of them conducting.
 */
unsigned svl_twin_enabled_axes(struct svl_twin *self);

void svl_twin_restart(struct svl_twin *self);
