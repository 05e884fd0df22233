/*
 * The seam between the firmware and an EtherCAT slave controller (ESC): reads and writes of its
 * registers and process memory, from the application's side. All values are little-endian.
 *
 * Accesses have the side effects that they have on the chip. Reading AL control, a SyncManager's
 * activation byte or the watchdog's status clears its AL event. A buffer is opened by an access to
 * its first byte, which also clears its event, and handed over by one to its last. Ticks and the
 * background both use the port, so a board must not let a tick cut one call in two.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

struct svl_esc_port {
    void *context;
    void (*read)(void *context, uint16_t address, uint8_t *bytes, size_t count);
    void (*write)(void *context, uint16_t address, const uint8_t *bytes, size_t count);
};

enum svl_esc_register {
    SVL_ESC_RAM_KIB = 0x0006,
    SVL_ESC_STATION_ADDRESS = 0x0010,
    SVL_ESC_STATION_ALIAS = 0x0012,
    SVL_ESC_DL_STATUS = 0x0110,
    SVL_ESC_AL_CONTROL = 0x0120,
    SVL_ESC_AL_STATUS = 0x0130,
    SVL_ESC_AL_STATUS_CODE = 0x0134,
    SVL_ESC_AL_EVENT = 0x0220,
    SVL_ESC_WATCHDOG_DIVIDER = 0x0400, /* a step is this plus 2, times 40 ns */
    SVL_ESC_WATCHDOG_TIME = 0x0420,    /* of the process data, in steps; 0 is off */
    SVL_ESC_WATCHDOG_STATUS = 0x0440,
    SVL_ESC_EEPROM_CONTROL = 0x0502,
    SVL_ESC_SYNC_MANAGERS = 0x0800,
    SVL_ESC_SYSTEM_TIME = 0x0910,
    SVL_ESC_SYNC_ACTIVATION = 0x0981,
    SVL_ESC_SYNC0_STATUS = 0x098E,
    SVL_ESC_SYNC0_START = 0x0990, /* reads as the time of the next pulse */
    SVL_ESC_SYNC0_CYCLE = 0x09A0,
    SVL_ESC_PROCESS_MEMORY = 0x1000,
};

/* The values of AL control and AL status. */
enum svl_al_state {
    SVL_AL_INIT = 1,
    SVL_AL_PREOP = 2,
    SVL_AL_BOOT = 3,
    SVL_AL_SAFEOP = 4,
    SVL_AL_OP = 8,
};

enum {
    SVL_AL_STATE_MASK = 0x0F,
    SVL_AL_ERROR = 0x10, /* in AL control: acknowledge it */

    SVL_AL_EVENT_CONTROL = 1u << 0,
    SVL_AL_EVENT_SYNC0 = 1u << 2,
    SVL_AL_EVENT_SM_ACTIVATION = 1u << 4,
    SVL_AL_EVENT_WATCHDOG = 1u << 6,
    SVL_AL_EVENT_SM0 = 1u << 8, /* and so on, for each SyncManager */

    SVL_DL_LINK_PORT0 = 1u << 4,
    SVL_EEPROM_CHECKSUM_ERROR = 1u << 11, /* in its control register */
    SVL_WATCHDOG_RUNS = 1u << 0,          /* or is off; clear once it has expired */
    SVL_SYNC_CYCLIC = 1u << 0,
    SVL_SYNC_SYNC0 = 1u << 1,
};

/* What each SyncManager is used for. Out is from the master. */
enum svl_sync_manager {
    SVL_SM_MAILBOX_OUT,
    SVL_SM_MAILBOX_IN,
    SVL_SM_OUTPUTS,
    SVL_SM_INPUTS,
    SVL_SM_USED,
};

/* The registers of one SyncManager, and their bits. */
enum {
    SVL_SM_START = 0,
    SVL_SM_LENGTH = 2,
    SVL_SM_CONTROL = 4,
    SVL_SM_STATUS = 5,
    SVL_SM_ACTIVATE = 6,
    SVL_SM_PDI_CONTROL = 7,
    SVL_SM_REGISTER_BYTES = 8,

    SVL_SM_CONTROL_MODE_MASK = 0x03,
    SVL_SM_CONTROL_MAILBOX = 0x02, /* or else three buffers */
    SVL_SM_CONTROL_DIRECTION_MASK = 0x0C,
    SVL_SM_CONTROL_MASTER_WRITES = 0x04,
    SVL_SM_CONTROL_PDI_EVENT = 0x20,
    SVL_SM_CONTROL_WATCHDOG = 0x40,

    SVL_SM_STATUS_WRITTEN = 0x01, /* until the other side reads the first byte */
    SVL_SM_STATUS_READ = 0x02,    /* until the other side writes the first byte */
    SVL_SM_STATUS_MAILBOX_FULL = 0x08,

    SVL_SM_ACTIVATE_ENABLE = 0x01,
    SVL_SM_ACTIVATE_REPEAT = 0x02,

    SVL_SM_PDI_DEACTIVATE = 0x01, /* empties it, and locks the master out */
    SVL_SM_PDI_REPEAT_ACK = 0x02,
};
