/* One of a drive's scopes as the host works it: its ring, its modes, and its last capture. */
#pragma once

#include "host/scope/recording.h"

enum svl_scope_mode {
    SVL_SCOPE_SINGLE,
    SVL_SCOPE_NORMAL, /* armed again after each capture */
    SVL_SCOPE_ROLL,   /* never triggered, and read while it runs */
};

struct svl_scope_order {
    enum svl_scope_mode mode;
    struct svl_columns columns;
    struct svl_column source; /* of the trigger */
    struct svl_sweep sweep;
};

/* A zeroed one is stopped and empty. */
struct svl_oscilloscope {
    struct svl_scope scope;
    struct svl_scope_order order;
    struct svl_recording *latest; /* or NULL */
    unsigned runs;                /* how often it has been given an order */
    unsigned captures;            /* since the last one */
    double newest_s;              /* of the samples in the ring */
};

/* A level in the source's unit, as the firmware compares it. */
void svl_scope_order_set_level(struct svl_scope_order *self, double level);

/* Forgets the last capture. False for want of memory, or if the firmware refuses the order. */
bool svl_oscilloscope_start(struct svl_oscilloscope *self, const struct svl_drive *drive,
                            const struct svl_scope_order *order);

/* About once a millisecond of the machine's time. True if a capture has just been completed. */
bool svl_oscilloscope_tend(struct svl_oscilloscope *self, const struct svl_drive *drive,
                           double time_s);

/* With no complete capture, what it has recorded so far becomes one. */
void svl_oscilloscope_stop(struct svl_oscilloscope *self);

/* A copy of the newest so many samples of the ring, or NULL for want of memory. */
struct svl_recording *svl_oscilloscope_peek(const struct svl_oscilloscope *self, uint32_t most);

/* The drive must not tick with it again. */
void svl_oscilloscope_free(struct svl_oscilloscope *self);
