/* What a drive's axes share: the DC link and its regen resistor, the heatsink, and STO. */
#pragma once

#include "firmware/base/maths.h"
#include "firmware/base/settings.h"

struct svl_supply {
    float link_v;
    float heatsink_degrees;
    bool regen_on;
    bool charged; /* the mains have been there long enough, once */
    bool mains_lost;
    bool sto_fed;
    bool ready;
    uint64_t causes;

    float regen_v2;            /* summed over the ticks of this millisecond */
    struct svl_sum regen_load; /* 1 is all that the resistor may take */
    uint32_t discharging_ms;
    uint32_t mains_ms;
    uint32_t mainless_ms;
    uint32_t low_ms;
    uint32_t sto_open_ms;
    uint32_t sto_mismatch_ms;
};

void svl_supply_tick(struct svl_supply *self, const struct svl_drive_settings *settings,
                     const struct svl_sample *sample);

/* Each millisecond. */
void svl_supply_step(struct svl_supply *self, const struct svl_drive_settings *settings,
                     const struct svl_sample *sample);
