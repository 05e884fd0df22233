/* A drive's place on an EtherCAT line: its slave controller, the cable ahead of it, and its pace.
 */
#pragma once

#include "firmware/base/model.h"
#include "sim/ethercat/esc.h"
#include "sim/ethercat/lockstep.h"

struct svl_station {
    bool link_down;
    uint32_t frames_to_lose;
    int64_t excused_ns; /* as last told to the firmware */
    struct svl_pacing pacing;
    struct svl_esc esc;
};

/* The chip of a model that has EtherCAT, powered on. */
void svl_station_init(struct svl_station *self, const struct svl_model *model, uint32_t seed);

/* Off and on. The EEPROM keeps what the master wrote, and the cable keeps its faults. */
void svl_station_reset(struct svl_station *self);

/* Move the chip's time on. Returns when SYNC0 last reached the firmware on the way, or SVL_NEVER.
 */
static inline int64_t svl_station_advance(struct svl_station *self, int64_t time_ns)
{
    const int64_t pulse_ns = svl_esc_advance(&self->esc, time_ns);
    if (!self->esc.timeless) {
        return pulse_ns;
    }
    return time_ns < self->pacing.beat_ns ? SVL_NEVER : svl_pacing_beat(&self->pacing, &self->esc);
}

/* Move the chip's time on to that of a tick, and capture SYNC0 for its sample. */
static inline void svl_station_sample(struct svl_station *self, int64_t time_ns,
                                      struct svl_sample *sample)
{
    const int64_t pulse_ns = svl_station_advance(self, time_ns);
    sample->sync0 = pulse_ns != SVL_NEVER;
    if (sample->sync0) {
        const int64_t age_ns = time_ns - pulse_ns;
        sample->sync0_age_ns = age_ns < UINT16_MAX ? (uint16_t)age_ns : UINT16_MAX;
    }
}
