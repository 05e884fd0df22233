/* What the tuning functions have found: new values for settings, for the background to adopt. */
#pragma once

#include <stdatomic.h>
#include <stddef.h>

#include "firmware/base/settings.h"

enum {
    SVL_MOST_FINDINGS = 8
};

struct svl_finding {
    uint16_t offset; /* of a member of struct svl_axis_settings */
    float value;
};

/* Ticks add to it while it is not ready; the background empties it once it is. */
struct svl_findings {
    struct svl_finding list[SVL_MOST_FINDINGS];
    unsigned count;
    atomic_bool ready;
};

static inline void svl_findings_add(struct svl_findings *self, size_t offset, float value)
{
    if (!atomic_load(&self->ready) && self->count < SVL_MOST_FINDINGS) {
        self->list[self->count++] = (struct svl_finding){(uint16_t)offset, value};
    }
}

#define SVL_FOUND(findings, path, value)                                                           \
    svl_findings_add(findings, offsetof(struct svl_axis_settings, path), value)
