/*
 * The parts of a drive whose size follows its model. A board has them as static variables, and a
 * host cuts them from one block, so that a drive of one axis does not pay for four.
 */
#pragma once

#include "firmware/base/model.h"

/* All of it must last as long as the drive. None of it need be zeroed. */
struct svl_drive_room {
    struct svl_channel *channels;     /* one for each axis */
    struct svl_axis_settings *drafts; /* likewise */
    struct svl_canopen *canopen;      /* NULL will do for a model without it */
    uint8_t *letters;                 /* SVL_LETTERS times ethercat.mailbox_in_bytes */
    uint32_t *values;                 /* svl_dictionary_words() */
};

/* A multiple of eight. */
size_t svl_drive_room_bytes(const struct svl_model *model);

/* In a block of that size, which is aligned for an int64_t. */
struct svl_drive_room svl_drive_room_within(const struct svl_model *model, void *block);
