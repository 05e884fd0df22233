/* How the drive talks on Modbus and EtherCAT, and which writes it stores. See settings.h for the
 * units. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Which parameters a write also stores, as a mask. */
enum svl_stored_on_write {
    SVL_STORE_VENDORS = 1u << 0,
    SVL_STORE_PROFILES = 1u << 1, /* the objects from 6000h up */
};

enum svl_serial_format {
    SVL_SERIAL_8N1,
    SVL_SERIAL_8N2,
    SVL_SERIAL_8E1,
    SVL_SERIAL_8O1
};

struct svl_storing_settings {
    int32_t on_write; /* enum svl_stored_on_write */
    bool on_mains_loss;
};

struct svl_modbus_settings {
    int32_t station;
    int32_t baud;
    int32_t format; /* enum svl_serial_format */
    bool high_word_first;
    int32_t address_offset; /* from a register in the table to its address on the wire */
    float timeout_s;        /* 0: not watched */
};

/* Object 1C32h:01. */
enum svl_sync_type {
    SVL_SYNC_FREE_RUN,
    SVL_SYNC_SM,
    SVL_SYNC_DC,
};

struct svl_bus_settings {
    int32_t sync_type;        /* enum svl_sync_type; an activated SYNC0 overrides it */
    uint32_t cycle_ns;        /* where there is no SYNC0; 0: measure it */
    int32_t sync_error_limit; /* a cycle without outputs counts 3, a good one -1; 0: no limit */
    int32_t station_alias;    /* 0: the one in the slave controller's EEPROM */
    float sync0_timeout_s;    /* 0: two cycles */
    int32_t shown_pdo;        /* counted from 1, for the rows that show a PDO's objects */
};
