/*
 * What a drive keeps over a power cut without being asked: each axis's fault history and origin.
 *
 * A record's key is axis * 2^24 + kind * 2^16 + item. Kind 1 is the origin in the encoder's own
 * sense, low word and high word. Kind 2 is the history, 256 items to a fault, the newest first.
 * Kind 3 is the time that the drive has been under power.
 */
#pragma once

#include "firmware/drive.h"

enum {
    SVL_FAULT_RECORD_WORDS = sizeof(struct svl_fault_record) / sizeof(uint32_t),
    SVL_MEMORY_RECORDS_PER_AXIS = 3 + SVL_HISTORY_LENGTH * SVL_FAULT_RECORD_WORDS,
};

static inline uint32_t svl_drive_lifetime_deciseconds(const struct svl_drive *drive)
{
    return drive->earlier_deciseconds + (drive->uptime_ms - drive->earlier_until_ms) / 100;
}

void svl_drive_memory_load(struct svl_drive *drive);

/* Saves, if anything has changed. False if that failed; it then goes on trying, without a word. */
bool svl_drive_memory_keep(struct svl_drive *drive);
