/* A slave controller's distributed clock: receive times, the system time and its control loop. */
#pragma once

#include "sim/ethercat/local_clock.h"
#include "sim/ethercat/sync_unit.h"

struct svl_dc {
    struct svl_local_clock clock;
    int32_t mean_difference_ns;
    struct svl_sync_unit sync;
};

void svl_dc_reset(struct svl_esc *esc);

/* From now on, see `timeless` in struct svl_esc. */
void svl_dc_make_timeless(struct svl_esc *esc);

uint64_t svl_dc_system_time(const struct svl_esc *esc, int64_t time_ns);

/* The clock moves on by this much, and the machine's time does not. SYNC0 keeps to its grid. */
void svl_dc_leap(struct svl_esc *esc, int64_t leap_ns);

/* A time register of 8 bytes, which a 32-bit clock has only half of. */
bool svl_dc_access_time(struct svl_esc *esc, struct svl_esc_access access);

bool svl_dc_access_receive_times(struct svl_esc *esc, struct svl_esc_access access);
bool svl_dc_access_system_time(struct svl_esc *esc, struct svl_esc_access access);
bool svl_dc_access_offset(struct svl_esc *esc, struct svl_esc_access access);
bool svl_dc_access_speed_counter(struct svl_esc *esc, struct svl_esc_access access);
