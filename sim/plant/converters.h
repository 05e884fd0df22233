/*
 * The analog-to-digital converters for the phase currents and the link voltage: quantisation,
 * saturation, a fixed offset on each current, and noise that follows from a seed.
 */
#pragma once

#include "firmware/base/board.h"
#include "sim/plant/quantities.h"
#include "sim/plant/rig.h"

struct svl_converter {
    uint32_t random;
    float counts_per_unit;
    float noise_gain;
};

float svl_converter_a_per_count(const struct svl_rig_stage *stage);
float svl_converter_v_per_count(const struct svl_rig_stage *stage);

/* Converters with the same seed but another channel have unrelated noise. */
void svl_converter_init(struct svl_converter *self, float units_per_count, float noise_counts,
                        uint32_t seed, unsigned channel);

void svl_converter_read_currents(struct svl_converter *self, struct svl_stator current_a,
                                 struct svl_axis_sample *sample);
uint16_t svl_converter_read_voltage(struct svl_converter *self, float voltage_v);
