#include "sim/flash.h"

#include <string.h>

enum {
    GROWTH_BYTES = 512
};

static bool fits(const struct svl_flash *self, unsigned bank, size_t offset, size_t size)
{
    return bank < SVL_STORAGE_BANKS && offset <= self->bank_bytes &&
           size <= self->bank_bytes - offset;
}

static void erase_from(struct svl_flash *self, unsigned bank, size_t offset)
{
    if (offset < self->room_bytes[bank]) {
        memset(self->banks[bank] + offset, SVL_STORAGE_ERASED, self->room_bytes[bank] - offset);
    }
}

static void wipe(struct svl_flash *self, unsigned bank)
{
    erase_from(self, bank, 0);
    self->used_bytes[bank] = 0;
}

static bool make_room(struct svl_flash *self, unsigned bank, size_t offset, size_t size)
{
    if (!fits(self, bank, offset, size)) {
        return false;
    }
    const size_t had_bytes = self->room_bytes[bank];
    if (offset + size <= had_bytes && had_bytes > 0) {
        return true;
    }
    const size_t room_bytes = ((offset + size) / GROWTH_BYTES + 1) * GROWTH_BYTES;
    uint8_t *larger = self->grow(self->banks[bank], room_bytes);
    if (larger != NULL) {
        self->banks[bank] = larger;
        self->room_bytes[bank] = room_bytes;
        erase_from(self, bank, had_bytes);
    }
    return larger != NULL;
}

static bool read(void *context, unsigned bank, size_t offset, uint8_t *bytes, size_t size)
{
    const struct svl_flash *self = context;
    if (!fits(self, bank, offset, size)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        bytes[i] = offset + i < self->room_bytes[bank] ? self->banks[bank][offset + i]
                                                       : SVL_STORAGE_ERASED;
    }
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
    if (self->failing || !make_room(self, bank, offset, size)) {
        return false;
    }
    for (size_t i = 0; i < size; i++) {
        self->banks[bank][offset + i] &= bytes[i]; /* flash can only clear bits */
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
        self->keep(self->keep_context, bank, self->banks[bank], self->used_bytes[bank])) {
        return true;
    }
    wipe(self, bank); /* a power cycle must not find what the next run would not */
    return false;
}

void svl_flash_init_growing(struct svl_flash *self, svl_flash_grower *grow, size_t bank_bytes)
{
    *self = (struct svl_flash){
        .grow = grow,
        .bank_bytes = bank_bytes,
        .storage = {self, read, erase, write, finish},
    };
}

void svl_flash_init(struct svl_flash *self, uint8_t *bytes, size_t bank_bytes)
{
    svl_flash_init_growing(self, NULL, bank_bytes);
    for (unsigned bank = 0; bank < SVL_STORAGE_BANKS; bank++) {
        self->banks[bank] = bytes + bank * bank_bytes;
        self->room_bytes[bank] = bank_bytes;
        wipe(self, bank);
    }
}

bool svl_flash_load(struct svl_flash *self, unsigned bank, const uint8_t *bytes, size_t size)
{
    if (!make_room(self, bank, 0, size)) {
        return false;
    }
    wipe(self, bank);
    memcpy(self->banks[bank], bytes, size);
    self->used_bytes[bank] = size;
    return true;
}
