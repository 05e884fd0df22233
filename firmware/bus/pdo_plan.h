/*
 * A mapping, looked up once, so that a tick can pack and unpack process data with no search.
 *
 * Commands act as they are unpacked. A mapped setting needs its coefficients derived, so it waits
 * for the background, and is written only when it differs from the dictionary. A value that is not
 * allowed is ignored, and logged once.
 */
#pragma once

#include "firmware/bus/pdo_rules.h"

struct svl_pdo_slot {
    struct svl_entry entry;
    uint32_t latest; /* of a setting */
    uint16_t first_bit;
    uint8_t bits;
    bool is_command : 1;
    bool is_plain_command : 1;
    bool is_plain_monitor : 1;
    bool has_complained : 1;
};

struct svl_pdo_plan {
    struct svl_pdo_slot *slots;
    size_t capacity;
    size_t count;
    uint32_t bits;
    unsigned bad_modes; /* a bit for each axis whose last mode of operation was ignored */
    enum svl_signal_reach reach;
    atomic_bool has_new_settings;
    atomic_bool
        takes_settings; /* the background is at it, so a tick leaves them for the next cycle */
};

/* An empty plan. The slots must last. */
void svl_pdo_plan_init(struct svl_pdo_plan *self, struct svl_pdo_slot *slots, size_t capacity);

/* Appends what this mapping object holds now. */
enum svl_refusal svl_pdo_plan_add(struct svl_pdo_plan *self,
                                  const struct svl_dictionary *dictionary, uint16_t pdo);

/* An object whose BOOLEANs are mapped, but not all of them side by side and in order; or 0. */
uint16_t svl_pdo_plan_split_object(const struct svl_pdo_plan *self, const struct svl_model *model);

static inline size_t svl_pdo_plan_bytes(const struct svl_pdo_plan *self)
{
    return (self->bits + 7) / 8;
}

/* These two may be called from a tick. Packing looks at each axis once. */
void svl_pdo_unpack(struct svl_pdo_plan *self, struct svl_dictionary *dictionary,
                    const uint8_t *bytes);
void svl_pdo_pack(const struct svl_pdo_plan *self, const struct svl_dictionary *dictionary,
                  uint8_t *bytes);

/* In the background. */
void svl_pdo_apply_settings(struct svl_pdo_plan *self, struct svl_dictionary *dictionary);
