/*
 * The two kinds of file. Each reader takes the decoded text, which it may change, and fills the
 * device with what the file says, contradictions and all. An error names the line.
 */
#pragma once

#include "host/import/device.h"

struct svl_selection {
    const char *device;      /* as host/import/candidates.h takes it */
    const uint32_t *modules; /* for the first slots, in place of their defaults */
    size_t module_count;
    struct svl_place modules_place;
};

bool svl_esi_read(struct svl_device *device, char *text, const struct svl_selection *selection,
                  struct svl_error *error);

/* An EDS, or a DCF, whose configured values take the place of the defaults. */
bool svl_eds_read(struct svl_device *device, const char *text,
                  const struct svl_selection *selection, struct svl_error *error);
