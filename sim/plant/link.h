/*
 * The DC link that a drive's axes share: rectifier, precharge, capacitor, the control supply's
 * load and the regen resistor. Also the heatsink that carries the bridges.
 *
 * The rectified mains is a smooth voltage behind a resistance, and takes no current back.
 */
#pragma once

#include "sim/plant/quantities.h"
#include "sim/plant/rig.h"

struct svl_link {
    float voltage_v;
    uint16_t precharge_ticks_left;

    /* Faults. */
    bool mains_lost;
    bool mains_surges;
    bool regen_open;

    float nominal_v;
    float v_per_a;     /* in one tick */
    float charge_gain; /* like the next, the share of a voltage that goes in one tick */
    float regen_gain;
};

/* Empty, with the mains just switched on. */
void svl_link_init(struct svl_link *self, const struct svl_rig_stage *stage);

/* The same again. Faults stay. */
void svl_link_reset(struct svl_link *self);

void svl_link_step(struct svl_link *self, float drawn_a, bool regen_on);

struct svl_heatsink {
    float load_rise_k;
    float air_rise_k;
    bool cooling_failed;
};

/* One thermal step. loss_share is 1 when every bridge carries its rated current. */
void svl_heatsink_step(struct svl_heatsink *self, float loss_share);

static inline float svl_heatsink_degrees(const struct svl_heatsink *self)
{
    return SVL_AMBIENT_DEGREES + self->load_rise_k + self->air_rise_k;
}
