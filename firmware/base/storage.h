/* The seam to non-volatile memory: a few banks that behave like sectors of flash. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    SVL_STORAGE_BANKS = 4, /* two for the parameters, and two for what the drive keeps by itself */
    SVL_STORAGE_ERASED = 0xFF,
};

/* Each call returns false if the memory failed, or if the bytes lie outside the bank. */
struct svl_storage {
    void *context;
    bool (*read)(void *context, unsigned bank, size_t offset, uint8_t *bytes, size_t size);
    bool (*erase)(void *context, unsigned bank);
    bool (*write)(void *context, unsigned bank, size_t offset, const uint8_t *bytes, size_t size);
    /* The bank is complete: make it last. */
    bool (*finish)(void *context, unsigned bank);
};
