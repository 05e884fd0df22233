/* A drive's non-volatile memory, in RAM. A host may load its banks, and keep each finished one. */
#pragma once

#include "firmware/base/storage.h"

struct svl_flash {
    uint8_t *bytes; /* SVL_STORAGE_BANKS banks, one after the other */
    size_t bank_bytes;
    size_t used_bytes[SVL_STORAGE_BANKS]; /* the rest of a bank is erased */
    bool failing;                         /* no erase or write succeeds */

    /* Called with the used part of a complete bank. False makes the save fail. May be NULL. */
    bool (*keep)(void *context, unsigned bank, const uint8_t *bytes, size_t size);
    void *keep_context;

    struct svl_storage storage; /* for the firmware */
};

/* Erased. */
void svl_flash_init(struct svl_flash *self, uint8_t *bytes, size_t bank_bytes);

/* Replace a bank's contents. False if they do not fit. */
bool svl_flash_load(struct svl_flash *self, unsigned bank, const uint8_t *bytes, size_t size);
