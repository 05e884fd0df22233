#include "sim/flash.h"

#include <string.h>

static uint8_t *bank_start(const struct svl_flash *self, unsigned bank)
{
    return self->bytes + bank * self->bank_bytes;
}

static bool fits(const struct svl_flash *self, unsigned bank, size_t offset, size_t size)
{
    return bank < SVL_STORAGE_BANKS && offset <= self->bank_bytes &&
           size <= self->bank_bytes - offset;
}

static void wipe(struct svl_flash *self, unsigned bank)
{
    memset(bank_start(self, bank), SVL_STORAGE_ERASED, self->bank_bytes);
    self->used_bytes[bank] = 0;
}

static bool read(void *context, unsigned bank, size_t offset, uint8_t *bytes, size_t size)
{
    const struct svl_flash *self = context;
    if (!fits(self, bank, offset, size)) {
        return false;
    }
    memcpy(bytes, bank_start(self, bank) + offset, size);
    return true;
}

static bool erase(void *context, unsigned bank)
{
    struct svl_flash *self = context;
    if (self->failing || !fits(self, bank, 0, 0)) {
        return false;
    }
    wipe(self, bank);
    return true;
}

static bool write(void *context, unsigned bank, size_t offset, const uint8_t *bytes, size_t size)
{
    struct svl_flash *self = context;
    if (self->failing || !fits(self, bank, offset, size)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        bank_start(self, bank)[offset + i] &= bytes[i]; /* flash can only clear bits */
    }
    if (offset + size > self->used_bytes[bank]) {
        self->used_bytes[bank] = offset + size;
    }
    return true;
}

static bool finish(void *context, unsigned bank)
{
    struct svl_flash *self = context;
    if (self->keep == NULL ||
        self->keep(self->keep_context, bank, bank_start(self, bank), self->used_bytes[bank])) {
        return true;
    }
    wipe(self, bank); /* a power cycle must not find what the next run would not */
    return false;
}

void svl_flash_init(struct svl_flash *self, uint8_t *bytes, size_t bank_bytes)
{
    *self = (struct svl_flash){
        .bank_bytes = bank_bytes,
        .storage = {self, read, erase, write, finish},
    };
    self->bytes = bytes;
    for (unsigned bank = 0; bank < SVL_STORAGE_BANKS; bank++) {
        wipe(self, bank);
    }
}

bool svl_flash_load(struct svl_flash *self, unsigned bank, const uint8_t *bytes, size_t size)
{
    if (!fits(self, bank, 0, size)) {
        return false;
    }
    wipe(self, bank);
    memcpy(bank_start(self, bank), bytes, size);
    self->used_bytes[bank] = size;
    return true;
}
