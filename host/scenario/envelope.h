/*
 * A signal of any length, in fixed memory, for drawing: each bucket keeps the lowest and the
 * highest of its samples, so no peak is lost. When the buckets run out, neighbours are joined.
 *
 * A zeroed envelope is an empty one.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    SVL_ENVELOPE_BUCKETS = 1024
};

struct svl_point {
    double time_s;
    double value;
};

struct svl_bucket {
    struct svl_point low;
    struct svl_point high;
};

struct svl_envelope {
    size_t count;
    unsigned halvings; /* a full bucket holds 2 to the power of this many samples */
    uint64_t samples;
    struct svl_point first;
    struct svl_point last;
    struct svl_bucket buckets[SVL_ENVELOPE_BUCKETS];
};

/* Samples come in the order of time. One that is not finite is passed over. */
void svl_envelope_add(struct svl_envelope *self, struct svl_point sample);

/* The extremes of everything added. */
struct svl_bucket svl_envelope_extremes(const struct svl_envelope *self);
