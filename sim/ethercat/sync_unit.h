/*
 * The SYNC0 and SYNC1 pulses of a distributed clock. The unit waits for the system time to reach
 * its start time, so a start that has passed never comes, or with 32 bits only after the wrap.
 */
#pragma once

#include "sim/ethercat/memory.h"

struct svl_sync_unit {
    uint64_t start_ns; /* system times: as written, and of the next pulse */
    uint64_t next_ns;
    int64_t sync0_due_ns; /* machine times, or SVL_NEVER */
    int64_t sync1_due_ns;
    int64_t grace_ns; /* a start may lie this far back, because the clock has leapt */
    uint32_t activations;
    bool is_active;
    bool is_spent; /* a cycle time of 0 gives one pulse */
};

void svl_sync_reset(struct svl_esc *esc);

/* Give the pulses that are due. Returns the time of the last SYNC0 among them, or SVL_NEVER. */
int64_t svl_sync_advance(struct svl_esc *esc, int64_t time_ns);
int64_t svl_sync_next_event_ns(const struct svl_sync_unit *self);

bool svl_sync0_is_on(const struct svl_esc *esc);
uint32_t svl_sync0_cycle_ns(const struct svl_esc *esc);

/* The system time has been slewed, has been set, or has leapt. Only setting it can lose the grid.
 */
void svl_sync_follow_clock(struct svl_esc *esc);
void svl_sync_follow_jump(struct svl_esc *esc);
void svl_sync_follow_leap(struct svl_esc *esc, int64_t leap_ns);

bool svl_sync_access_settings(struct svl_esc *esc, struct svl_esc_access access);
bool svl_sync_access_status(struct svl_esc *esc, struct svl_esc_access access);
bool svl_sync_access_start(struct svl_esc *esc, struct svl_esc_access access);

/* Activation waits for the end of a write, which may carry the start and cycle times behind it. */
void svl_sync_finish_write(struct svl_esc *esc, enum svl_side side);
