/* What the files of the EDS reader share. */
#pragma once

#include "host/import/readers.h"
#include "host/import/sheet.h"

struct svl_eds_reader {
    struct svl_device *device;
    struct svl_sheet sheet;
    const char *text;
    struct svl_error *error;
};

/* From 0 to `most`. It is left alone if the item is empty. */
bool svl_eds_whole(const struct svl_eds_reader *self, struct svl_sheet_item item, uint32_t most,
                   struct svl_given *value);

/* What follows the index in a section's name, such as "sub1" or ""; NULL if it has no index. */
const char *svl_eds_section_index(const struct svl_sheet_section *section, uint16_t *index);

bool svl_eds_read_objects(const struct svl_eds_reader *self);
