/*
 * How far a drive's EEPROM would lag behind the changes that it is given to store. The store itself
 * never lags; this is for the warning that a master stores too much, or too often.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    SVL_STORE_BACKLOG_MS_PER_VALUE = 5,
    SVL_STORE_BACKLOG_LONG_MS = 200 * SVL_STORE_BACKLOG_MS_PER_VALUE,
    SVL_STORE_BACKLOG_LONGEST_MS =
        2 * SVL_STORE_BACKLOG_LONG_MS, /* so that the warning soon ends */
};

struct svl_store_backlog {
    uint32_t left_ms;
    uint32_t uptime_ms; /* at the last step */
};

/* `values` have been given to the store since the last step. */
static inline void svl_store_backlog_step(struct svl_store_backlog *self, uint32_t uptime_ms,
                                          uint16_t values)
{
    const uint32_t passed_ms = uptime_ms - self->uptime_ms;
    const uint32_t left_ms = (self->left_ms > passed_ms ? self->left_ms - passed_ms : 0) +
                             (uint32_t)values * SVL_STORE_BACKLOG_MS_PER_VALUE;
    self->left_ms = left_ms < SVL_STORE_BACKLOG_LONGEST_MS ? left_ms : SVL_STORE_BACKLOG_LONGEST_MS;
    self->uptime_ms = uptime_ms;
}

static inline bool svl_store_backlog_is_long(const struct svl_store_backlog *self)
{
    return self->left_ms > SVL_STORE_BACKLOG_LONG_MS;
}
