/* A drive's non-volatile memory, in RAM. A host may load its banks, and keep each finished one. */
#pragma once

#include "firmware/base/storage.h"

/* As realloc(). */
typedef void *svl_flash_grower(void *bank, size_t bytes);

struct svl_flash {
    uint8_t *banks[SVL_STORAGE_BANKS];
    size_t room_bytes[SVL_STORAGE_BANKS]; /* that each has memory for */
    svl_flash_grower *grow;               /* or NULL */
    size_t bank_bytes;
    size_t used_bytes[SVL_STORAGE_BANKS]; /* the rest of a bank is erased */
    bool failing;                         /* no erase or write succeeds */

    /* Called with the used part of a complete bank. False makes the save fail. May be NULL. */
    bool (*keep)(void *context, unsigned bank, const uint8_t *bytes, size_t size);
    void *keep_context;

    struct svl_storage storage; /* for the firmware */
};

/* Erased, in memory for SVL_STORAGE_BANKS banks, one after the other. */
void svl_flash_init(struct svl_flash *self, uint8_t *bytes, size_t bank_bytes);

/* Erased, with memory only for what comes to be written. The caller frees `banks` in the end. */
void svl_flash_init_growing(struct svl_flash *self, svl_flash_grower *grow, size_t bank_bytes);

/* Replace a bank's contents. False if they do not fit. */
bool svl_flash_load(struct svl_flash *self, unsigned bank, const uint8_t *bytes, size_t size);
