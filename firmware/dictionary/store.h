/*
 * A set of keyed words in two banks of storage. A save fills the older bank and writes its header
 * last, so a cut at any byte leaves the old set or the new one.
 *
 * A bank, all little-endian: the magic "SVLS", a u16 format version, a u16 record count, a u32
 * sequence number, and a CRC-32 of the records followed by those 12 bytes; then the records, each a
 * u32 key and a u32 value. Every later version keeps this frame, so that its CRC tells it from
 * damage.
 */
#pragma once

#include "firmware/base/storage.h"

enum {
    SVL_STORE_VERSION = 1,
    SVL_STORE_HEADER_BYTES = 16,
    SVL_STORE_RECORD_BYTES = 8,
};

enum svl_store_status {
    SVL_STORE_EMPTY,
    SVL_STORE_GOOD,
    SVL_STORE_DAMAGED, /* something was stored, and no bank passes its check */
    SVL_STORE_NEWER,   /* of a later format; it is neither read nor overwritten */
    SVL_STORE_FAILED,  /* the memory refused a read or a write */
};

struct svl_record {
    uint32_t key;
    uint32_t value;
};

struct svl_store {
    const struct svl_storage *storage;
    unsigned first_bank;
    enum svl_store_status status; /* as found at the opening, until a save succeeds */
    unsigned bank;                /* the one in force */
    bool fell_back; /* at the opening the other was damaged, and may have been newer */
    uint32_t sequence;
    uint16_t count;
};

/* A save under way. */
struct svl_store_writer {
    struct svl_store *store;
    unsigned bank;
    uint32_t crc;
    uint16_t count;
    bool failed;
};

void svl_store_open(struct svl_store *self, const struct svl_storage *storage, unsigned first_bank);

/* False past the last record. */
bool svl_store_record(const struct svl_store *self, size_t number, struct svl_record *record);

struct svl_store_writer svl_store_begin(struct svl_store *self);
void svl_store_add(struct svl_store_writer *writer, struct svl_record record);

/* Reads the bank back. If it is not what was written, the old set stays in force. */
bool svl_store_end(struct svl_store_writer *writer);
