/*
 * What an SDO does to the dictionary, whichever bus carries it: bytes in or out, or else an abort
 * code of CiA 301 and ETG.1000.6, and one event that says why.
 */
#pragma once

#include "firmware/bus/sdo_format.h"
#include "firmware/dictionary/dictionary.h"

enum svl_abort {
    SVL_NO_ABORT = 0,
    SVL_ABORT_TOGGLE = 0x05030000,
    SVL_ABORT_TIMEOUT = 0x05040000,
    SVL_ABORT_COMMAND = 0x05040001,
    SVL_ABORT_BLOCK_SIZE = 0x05040002,
    SVL_ABORT_SEQUENCE = 0x05040003,
    SVL_ABORT_CHECKSUM = 0x05040004,
    SVL_ABORT_NO_MEMORY = 0x05040005,
    SVL_ABORT_ACCESS = 0x06010000,
    SVL_ABORT_WRITE_ONLY = 0x06010001,
    SVL_ABORT_READ_ONLY = 0x06010002,
    SVL_ABORT_COUNT_NOT_ZERO = 0x06010003,
    SVL_ABORT_IN_RX_PDO = 0x06010006,
    SVL_ABORT_NO_OBJECT = 0x06020000,
    SVL_ABORT_NOT_MAPPABLE = 0x06040041,
    SVL_ABORT_PDO_TOO_LONG = 0x06040042,
    SVL_ABORT_INCOMPATIBLE = 0x06040043,
    SVL_ABORT_HARDWARE = 0x06060000,
    SVL_ABORT_LENGTH = 0x06070010,
    SVL_ABORT_TOO_LONG = 0x06070012,
    SVL_ABORT_TOO_SHORT = 0x06070013,
    SVL_ABORT_NO_SUB = 0x06090011,
    SVL_ABORT_VALUE = 0x06090030,
    SVL_ABORT_TOO_HIGH = 0x06090031,
    SVL_ABORT_TOO_LOW = 0x06090032,
    SVL_ABORT_NOT_STORED = 0x08000020,
    SVL_ABORT_LOCAL_CONTROL = 0x08000021,
    SVL_ABORT_STATE = 0x08000022,
    SVL_ABORT_NO_DATA = 0x08000024,
};

enum {
    SVL_SDO_MAX_BYTES = 1024 /* sub-index 0, and 255 members of four bytes */
};

struct svl_sdo_server {
    struct svl_dictionary *dictionary;
    void *context;
    /* Stores what a write has asked for, ahead of the answer. False if that failed. */
    bool (*finish_writes)(void *context);
    /* Whether running process data writes the entry. NULL: an SDO may write it all the same. */
    bool (*is_output)(void *context, struct svl_entry entry);
};

struct svl_sdo_address {
    uint16_t index;
    uint8_t sub;
    bool complete; /* the whole object, from sub-index 0 or 1 on */
};

enum svl_abort svl_sdo_read(const struct svl_sdo_server *self, struct svl_sdo_address address,
                            uint8_t bytes[SVL_SDO_MAX_BYTES], size_t *count);

/* All of it, or nothing. */
enum svl_abort svl_sdo_write(const struct svl_sdo_server *self, struct svl_sdo_address address,
                             const uint8_t *bytes, size_t count);

/* The entry at this address. */
enum svl_abort svl_sdo_find(const struct svl_sdo_server *self, struct svl_sdo_address address,
                            struct svl_entry *entry);

/* Logs an abort for which the dictionary has given no reason, and returns it. */
enum svl_abort svl_sdo_abort(const struct svl_sdo_server *self, struct svl_sdo_address address,
                             enum svl_abort code);

/* Likewise, for data of the wrong length. */
enum svl_abort svl_sdo_abort_length(const struct svl_sdo_server *self,
                                    struct svl_sdo_address address, size_t given, size_t wanted);

enum svl_abort svl_abort_of(const struct svl_model *model, struct svl_entry entry,
                            enum svl_refusal refusal);
