/* How a drive family behaves on EtherCAT, and the SDO and PDO rules that CANopen shares. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_MAX_MAILBOX_BYTES = 1024,
    SVL_MAX_LISTED_CYCLES = 8,
};

struct svl_sdo_traits {
    bool one_range_abort;       /* 06090030h for a value that is too high or too low */
    bool one_length_abort;      /* 06070010h for data that is too long or too short */
    bool guards_outputs;        /* 06010006h for an object that the running RxPDOs have */
    bool restore_not_stored;    /* 08000020h for a restore in the wrong state */
    uint32_t wrong_state_abort; /* 0: the standard's 08000022h */
};

/* How many entries a PDO takes, and how many PDOs a SyncManager, is in the dictionary. */
struct svl_pdo_traits {
    uint16_t max_bytes;       /* of one PDO; 0: no limit but that of the memory */
    bool even_bytes;          /* the PDOs of a direction must add up to whole words */
    uint16_t max_total_bytes; /* of a direction, judged on the way to SafeOP; 0: no limit */
    bool short_entries;       /* a TxPDO may hold only the low bytes of an object */
    bool loose_lengths;       /* an entry may be longer or shorter than its object */
    bool bits_together; /* the BOOLEANs of an object are mapped all and in order, or not at all */
};

/* These two PDOs may not be assigned together. Each pair is listed both ways round. */
struct svl_pdo_exclusion {
    uint16_t index;
    uint16_t other;
};

/* The AL status codes in which drives differ. 0 stands for the usual one, in the comment. */
struct svl_al_codes {
    uint16_t output_length; /* 001Dh: SM2 is not as long as the mapping */
    uint16_t input_length;  /* 001Eh */
    uint16_t needs_dc;      /* 0030h: SYNC0 is not activated, and the drive cannot do without */
    uint16_t bad_cycle;     /* 0035h */
    uint16_t no_outputs;    /* 0019h: OP was requested, and no outputs came */
    uint16_t no_sync0;      /* 002Dh: SYNC0 is activated, and never came */
    uint16_t sync0_stopped; /* 002Ch */
    uint16_t frames_missed; /* 001Ah: the counter of 10F1h passed its limit */
    uint16_t to_preop;      /* none: an error with this code ends in PreOP, and not in SafeOP */
};

/* The identity is that of object 1018h. */
struct svl_ethercat_traits {
    bool present;
    const char *device_name; /* in the SII; NULL: that of object 1008h */

    uint16_t mailbox_out_address; /* SM0 */
    uint16_t mailbox_out_bytes;
    uint16_t mailbox_in_address; /* SM1 */
    uint16_t mailbox_in_bytes;
    uint16_t least_mailbox_bytes; /* a master may shorten either to this; 0: it may not */
    uint16_t outputs_address;     /* SM2; its length is that of the mapping */
    uint16_t inputs_address;      /* SM3 */
    uint8_t outputs_control;      /* the control bytes of these two; 0: the usual ones */
    uint8_t inputs_control;

    bool free_run;
    bool sm_sync;
    bool dc_sync;
    uint8_t dc_bits; /* 32 or 64 */
    uint32_t min_cycle_ns;
    uint32_t max_cycle_ns;
    uint32_t cycle_step_ns;                    /* a cycle is a multiple of this... */
    uint32_t cycles_ns[SVL_MAX_LISTED_CYCLES]; /* ...and one of these, unless the first is 0 */
    bool strict_sync;  /* no SYNC1, a watchdog of two cycles, and a written 1C32h:02 must agree */
    bool exact_setup;  /* control bytes and types of sync as given; a watchdog, of two cycles */
    bool shows_period; /* 60C2h reads as the cycle */

    bool complete_access;
    bool sdo_information;
    struct svl_al_codes al;
};
