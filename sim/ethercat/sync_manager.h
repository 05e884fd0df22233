/*
 * A slave controller's SyncManagers. Each guards an area of process memory that one side writes and
 * the other reads: a mailbox, where they take turns, or three buffers, where the newest one wins.
 * A side opens a buffer with its first byte, and hands it over with its last.
 */
#pragma once

#include "sim/ethercat/memory.h"

enum {
    SVL_ESC_SYNC_MANAGER_COUNT = 8,
    SVL_SM_ALL_REGISTER_BYTES = SVL_ESC_SYNC_MANAGER_COUNT * SVL_SM_REGISTER_BYTES,
};

/* One SyncManager's area, as it was set up when it was enabled, and its state. */
struct svl_buffers {
    uint16_t start;
    uint16_t size; /* 0 while it is disabled */
    bool is_mailbox;
    uint8_t writer;     /* enum svl_side */
    uint8_t open_sides; /* a mask of the same */

    /* Which of the three buffers has each role. A mailbox uses only the first. */
    uint8_t writing;
    uint8_t reading;
    uint8_t spare;
    bool spare_is_newer;

    bool activation_unseen;
};

static inline uint32_t svl_sm_address(unsigned number)
{
    return SVL_ESC_SYNC_MANAGERS + number * SVL_SM_REGISTER_BYTES;
}

void svl_sm_reset(struct svl_esc *esc);

/* Empty, and as its registers now say. */
void svl_sm_restart(struct svl_esc *esc, unsigned number);

bool svl_sm_is_deactivated(const struct svl_esc *esc, unsigned number);

/* Hand the application the outputs in the backlog that had arrived by this time. */
void svl_sm_deliver_outputs(struct svl_esc *esc, int64_t time_ns);

bool svl_sm_access_registers(struct svl_esc *esc, struct svl_esc_access access);

/* An access that lies within the process memory. */
bool svl_sm_access_ram(struct svl_esc *esc, struct svl_esc_access access);

/* The byte that a write to this address would replace. */
uint8_t svl_sm_peek(const struct svl_esc *esc, uint32_t address);

/* As a mask: those whose last byte lies in this range, and that take the master's transfer. */
unsigned svl_sm_ending_in(const struct svl_esc *esc, unsigned transfer, uint32_t address,
                          uint32_t size);

/* As a mask: the enabled mailboxes, or else sets of three buffers, that this side writes. */
unsigned svl_sm_written_by(const struct svl_esc *esc, enum svl_side side, bool mailboxes);
