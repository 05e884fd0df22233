/*
 * A slave controller's address space as its parts see it: registers below 1000h, and process memory
 * above. The names that the firmware needs too are in firmware/base/esc.h.
 */
#pragma once

#include <stdbool.h>

#include "firmware/base/esc.h"
#include "firmware/base/timebase.h"

struct svl_esc;

enum {
    SVL_ESC_RAM_BYTES = 8192,
    SVL_ESC_MEMORY_BYTES = SVL_ESC_PROCESS_MEMORY + SVL_ESC_RAM_BYTES,
};

enum {
    SVL_ESC_TYPE = 0x0000,
    SVL_ESC_FMMUS_SUPPORTED = 0x0004,
    SVL_ESC_SYNC_MANAGERS_SUPPORTED = 0x0005,
    SVL_ESC_PORT_DESCRIPTOR = 0x0007,
    SVL_ESC_FEATURES = 0x0008,
    SVL_ESC_FORWARDING = 0x0100, /* this and the next two make up DL control */
    SVL_ESC_LOOP_CONTROL = 0x0101,
    SVL_ESC_ALIAS_CONTROL = 0x0103,
    SVL_ESC_READ_WRITE_OFFSET = 0x0108,
    SVL_ESC_PDI_CONTROL = 0x0140,
    SVL_ESC_PDI_CONFIGURATION = 0x0150,
    SVL_ESC_SYNC_CONFIGURATION = 0x0151,
    SVL_ESC_EXTENDED_PDI_CONFIGURATION = 0x0152,
    SVL_ESC_MASTER_EVENT_MASK = 0x0200,
    SVL_ESC_AL_EVENT_MASK = 0x0204,
    SVL_ESC_MASTER_EVENT = 0x0210,
    SVL_ESC_INVALID_FRAMES = 0x0300,
    SVL_ESC_RECEIVE_ERRORS = 0x0301,
    SVL_ESC_FORWARDED_ERRORS = 0x0308,
    SVL_ESC_PROCESSING_ERRORS = 0x030C,
    SVL_ESC_PDI_ERRORS = 0x030D,
    SVL_ESC_LOST_LINKS = 0x0310,
    SVL_ESC_PDI_WATCHDOG_TIME = 0x0410,
    SVL_ESC_WATCHDOG_EXPIRIES = 0x0442,
    SVL_ESC_PDI_WATCHDOG_EXPIRIES = 0x0443,
    SVL_ESC_EEPROM_OFFER = 0x0500,
    SVL_ESC_EEPROM_CLAIM = 0x0501,
    SVL_ESC_EEPROM_ADDRESS = 0x0504,
    SVL_ESC_EEPROM_DATA = 0x0508,
    SVL_ESC_FMMUS = 0x0600,
    SVL_ESC_RECEIVE_TIMES = 0x0900,
    SVL_ESC_RECEIVE_TIME_LOCAL = 0x0918,
    SVL_ESC_TIME_OFFSET = 0x0920,
    SVL_ESC_TIME_DELAY = 0x0928,
    SVL_ESC_TIME_DIFFERENCE = 0x092C,
    SVL_ESC_SPEED_COUNTER_START = 0x0930,
    SVL_ESC_DIFFERENCE_FILTER_DEPTH = 0x0934,
    SVL_ESC_SPEED_FILTER_DEPTH = 0x0935,
    SVL_ESC_CYCLIC_UNIT_CONTROL = 0x0980,
    SVL_ESC_SYNC_PULSE_LENGTH = 0x0982,
    SVL_ESC_SYNC_PENDING = 0x0984,
    SVL_ESC_SYNC1_NEXT = 0x0998,
    SVL_ESC_SYNC1_CYCLE = 0x09A4,
    SVL_ESC_LATCH_CONTROL = 0x09A8,
    SVL_ESC_PRODUCT_DATA = 0x0E00,
    SVL_ESC_USER_RAM = 0x0F80,
};

enum {
    SVL_MASTER_EVENT_DL_STATUS = 1u << 2,
    SVL_MASTER_EVENT_AL_STATUS = 1u << 3,
    SVL_MASTER_EVENT_SM0 = 1u << 4,
};

enum svl_side {
    SVL_SIDE_MASTER = 1u << 0,
    SVL_SIDE_APPLICATION = 1u << 1,
};

/* A read, which has `into`, or a write, which has `from`. */
struct svl_esc_access {
    uint32_t address;
    uint32_t size;
    uint8_t *into;
    const uint8_t *from;
    enum svl_side side;
    bool relayed; /* a write of what an earlier chip has read */
};

/* With all side effects. True if any byte was taken; bytes that are refused stay as they were. */
bool svl_esc_access(struct svl_esc *esc, struct svl_esc_access access);

/* The part of svl_esc_access() below the process memory. */
bool svl_esc_access_registers(struct svl_esc *esc, struct svl_esc_access access);

/* Move the bytes, and nothing else. */
void svl_esc_copy(struct svl_esc *esc, struct svl_esc_access access);

void svl_esc_set_al_event(struct svl_esc *esc, uint32_t events, bool on);
void svl_esc_set_master_event(struct svl_esc *esc, uint16_t events, bool on);

/* Error counters stop at FFh. */
void svl_esc_count(struct svl_esc *esc, uint16_t counter);

static inline int64_t svl_earlier(int64_t a_ns, int64_t b_ns)
{
    return a_ns < b_ns ? a_ns : b_ns;
}

static inline int64_t svl_later(int64_t a_ns, int64_t b_ns)
{
    return a_ns > b_ns ? a_ns : b_ns;
}

static inline bool svl_esc_access_covers(struct svl_esc_access self, uint32_t address)
{
    return address - self.address < self.size;
}

/* The part of an access that lies in a range; its size is 0 if there is none. */
static inline struct svl_esc_access svl_esc_access_within(struct svl_esc_access self,
                                                          uint32_t address, uint32_t size)
{
    const uint32_t first = self.address > address ? self.address : address;
    const uint32_t own_end = self.address + self.size;
    const uint32_t end = own_end < address + size ? own_end : address + size;
    if (first >= end) {
        self.size = 0;
        return self;
    }
    if (self.from != NULL) {
        self.from += first - self.address;
    } else {
        self.into += first - self.address;
    }
    self.address = first;
    self.size = end - first;
    return self;
}
