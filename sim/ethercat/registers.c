/* The register map: what there is, who may write it, and which part acts on an access. */
#include <string.h>

#include "sim/ethercat/esc.h"

enum {
    NOBODY = 0,
    MASTER = SVL_SIDE_MASTER,
    APPLICATION = SVL_SIDE_APPLICATION,
    BOTH = MASTER | APPLICATION,
};

/* Both sides may read every block. Without a handler, the bytes are only copied. */
struct block {
    uint16_t address;
    uint16_t size;
    uint8_t writers;
    bool (*handler)(struct svl_esc *esc, struct svl_esc_access access);
};

/* Like a mailbox: the master cannot write again until the application has read. */
static bool access_al_control(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from != NULL) {
        if ((esc->memory[SVL_ESC_AL_EVENT] & SVL_AL_EVENT_CONTROL) != 0) {
            return false;
        }
        /* The application sees this at once, and must not see it ahead of earlier outputs. */
        svl_sm_deliver_outputs(esc, esc->passage.arrival_ns);
        svl_esc_set_al_event(esc, SVL_AL_EVENT_CONTROL, true);
        esc->raised |= SVL_AL_EVENT_CONTROL;
    } else if (access.side == SVL_SIDE_APPLICATION) {
        svl_esc_set_al_event(esc, SVL_AL_EVENT_CONTROL, false);
    }
    svl_esc_copy(esc, access);
    return true;
}

static bool access_al_status(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from != NULL || access.side == SVL_SIDE_MASTER) {
        svl_esc_set_master_event(esc, SVL_MASTER_EVENT_AL_STATUS, access.from != NULL);
    }
    svl_esc_copy(esc, access);
    return true;
}

/* A write to any counter of a group clears them all, whatever its value. */
static bool access_counters(struct svl_esc *esc, struct svl_esc_access access)
{
    if (access.from == NULL) {
        svl_esc_copy(esc, access);
    } else if (access.address < SVL_ESC_PROCESSING_ERRORS) {
        memset(&esc->memory[SVL_ESC_INVALID_FRAMES], 0,
               SVL_ESC_PROCESSING_ERRORS - SVL_ESC_INVALID_FRAMES);
    } else if (access.address < SVL_ESC_LOST_LINKS) {
        memset(&esc->memory[access.address], 0, access.size);
    } else {
        memset(&esc->memory[SVL_ESC_LOST_LINKS], 0, SVL_ESC_PORTS);
    }
    return true;
}

/* In the order of their addresses. */
static const struct block blocks[] = {
    {SVL_ESC_TYPE, 10, NOBODY, NULL},
    {SVL_ESC_STATION_ADDRESS, 2, MASTER, NULL},
    {SVL_ESC_STATION_ALIAS, 2, APPLICATION, NULL},
    {SVL_ESC_FORWARDING, 4, MASTER, svl_ports_access_control},
    {SVL_ESC_READ_WRITE_OFFSET, 2, MASTER, NULL},
    {SVL_ESC_DL_STATUS, 2, NOBODY, svl_ports_access_status},
    {SVL_ESC_AL_CONTROL, 2, MASTER, access_al_control},
    {SVL_ESC_AL_STATUS, 2, APPLICATION, access_al_status},
    {SVL_ESC_AL_STATUS_CODE, 2, APPLICATION, NULL},
    {SVL_ESC_PDI_CONTROL, 2, NOBODY, NULL},
    {SVL_ESC_PDI_CONFIGURATION, 4, NOBODY, NULL},
    {SVL_ESC_MASTER_EVENT_MASK, 2, MASTER, NULL},
    {SVL_ESC_AL_EVENT_MASK, 4, APPLICATION, NULL},
    {SVL_ESC_MASTER_EVENT, 2, NOBODY, NULL},
    {SVL_ESC_AL_EVENT, 4, NOBODY, NULL},
    {SVL_ESC_INVALID_FRAMES, 12, MASTER, access_counters},
    {SVL_ESC_PROCESSING_ERRORS, 2, MASTER, access_counters},
    {SVL_ESC_LOST_LINKS, 4, MASTER, access_counters},
    {SVL_ESC_WATCHDOG_DIVIDER, 2, MASTER, svl_watchdogs_access},
    {SVL_ESC_PDI_WATCHDOG_TIME, 2, MASTER, svl_watchdogs_access},
    {SVL_ESC_WATCHDOG_TIME, 2, MASTER, svl_watchdogs_access},
    {SVL_ESC_WATCHDOG_STATUS, 2, NOBODY, svl_watchdogs_access_status},
    {SVL_ESC_WATCHDOG_EXPIRIES, 2, MASTER, svl_watchdogs_access_counters},
    {SVL_ESC_EEPROM_OFFER, 1, MASTER, svl_eeprom_access_owner},
    {SVL_ESC_EEPROM_CLAIM, 1, APPLICATION, svl_eeprom_access_owner},
    {SVL_ESC_EEPROM_CONTROL, 14, BOTH, svl_eeprom_access},
    {SVL_ESC_FMMUS, SVL_FMMUS_REGISTER_BYTES, MASTER, svl_fmmus_access},
    {SVL_ESC_SYNC_MANAGERS, SVL_SM_ALL_REGISTER_BYTES, BOTH, svl_sm_access_registers},
    {SVL_ESC_RECEIVE_TIMES, 4, MASTER, svl_dc_access_receive_times},
    {SVL_ESC_RECEIVE_TIMES + 4, 12, NOBODY, NULL},
    {SVL_ESC_SYSTEM_TIME, 8, MASTER, svl_dc_access_system_time},
    {SVL_ESC_RECEIVE_TIME_LOCAL, 8, NOBODY, svl_dc_access_time},
    {SVL_ESC_TIME_OFFSET, 8, MASTER, svl_dc_access_offset},
    {SVL_ESC_TIME_DELAY, 4, MASTER, NULL},
    {SVL_ESC_TIME_DIFFERENCE, 4, NOBODY, NULL},
    {SVL_ESC_SPEED_COUNTER_START, 2, MASTER, svl_dc_access_speed_counter},
    {SVL_ESC_SPEED_COUNTER_START + 2, 2, NOBODY, NULL},
    {SVL_ESC_DIFFERENCE_FILTER_DEPTH, 2, MASTER, NULL},
    {SVL_ESC_CYCLIC_UNIT_CONTROL, 1, MASTER, NULL},
    {SVL_ESC_SYNC_ACTIVATION, 1, BOTH, svl_sync_access_settings},
    {SVL_ESC_SYNC_PULSE_LENGTH, 3, NOBODY, NULL},
    {SVL_ESC_SYNC0_STATUS, 2, NOBODY, svl_sync_access_status},
    {SVL_ESC_SYNC0_START, 8, BOTH, svl_sync_access_start},
    {SVL_ESC_SYNC1_NEXT, 8, NOBODY, svl_dc_access_time},
    {SVL_ESC_SYNC0_CYCLE, 8, BOTH, svl_sync_access_settings},
    {SVL_ESC_LATCH_CONTROL, 2, BOTH, NULL}, /* the latch inputs are not wired */
    {SVL_ESC_LATCH_CONTROL + 6, 34, NOBODY, NULL},
    {SVL_ESC_PRODUCT_DATA, 8, NOBODY, NULL},
    {SVL_ESC_USER_RAM, 128, BOTH, NULL},
};

enum {
    BLOCK_COUNT = sizeof blocks / sizeof *blocks
};

static size_t first_block_ending_after(uint32_t address)
{
    size_t low = 0;
    size_t high = BLOCK_COUNT;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if ((uint32_t)blocks[middle].address + blocks[middle].size <= address) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool access_block(struct svl_esc *esc, const struct block *block,
                         struct svl_esc_access access)
{
    if (access.from != NULL && (block->writers & access.side) == 0) {
        return false;
    }
    if (block->handler != NULL) {
        return block->handler(esc, access);
    }
    svl_esc_copy(esc, access);
    return true;
}

bool svl_esc_access_registers(struct svl_esc *esc, struct svl_esc_access access)
{
    bool taken = false;
    const uint32_t end = access.address + access.size;
    for (size_t i = first_block_ending_after(access.address);
         i < BLOCK_COUNT && blocks[i].address < end; i++) {
        const struct block *block = &blocks[i];
        taken |=
            access_block(esc, block, svl_esc_access_within(access, block->address, block->size));
    }
    if (access.from != NULL) {
        svl_sync_finish_write(esc, access.side);
    }
    return taken;
}
