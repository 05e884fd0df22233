/*
 * Foresees a cyclic master's next frame. To wake from sleep takes a server longer than to answer,
 * so it stays awake around that moment: for a quarter of the cycle at most, and not at all for a
 * master that has no cycle or has stopped.
 */
#pragma once

#include <stdint.h>

/* All times are the host's. Zeroed, it has heard nothing. */
struct svl_vigil {
    int64_t last_frame_ns;
    int64_t cycle_began_ns; /* a cycle may have several frames */
    int64_t cycles_ns[3];   /* the latest */
};

void svl_vigil_note(struct svl_vigil *self, int64_t arrival_ns);

/* From when on the server should not sleep. That may have passed, or be SVL_NEVER. */
int64_t svl_vigil_begins_ns(const struct svl_vigil *self, int64_t now_ns);
