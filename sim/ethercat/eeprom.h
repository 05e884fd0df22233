/*
 * A slave controller's EEPROM, and the registers through which it is read and written (the SII).
 * A command starts when its frame has ended, and is busy for as long as its I2C transfer.
 */
#pragma once

#include "sim/ethercat/memory.h"
#include "sim/ethercat/sii_image.h"

struct svl_eeprom {
    int64_t done_ns; /* of the command under way, or SVL_NEVER */
    bool alias_loaded;
    uint8_t bytes[SVL_SII_BYTES];
};

/* Load the chip's configuration, if its checksum is right. */
void svl_eeprom_reset(struct svl_esc *esc);

/* Finish the command under way if it is due. */
void svl_eeprom_advance(struct svl_esc *esc, int64_t time_ns);

bool svl_eeprom_access_owner(struct svl_esc *esc, struct svl_esc_access access);
bool svl_eeprom_access(struct svl_esc *esc, struct svl_esc_access access);
