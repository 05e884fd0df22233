/*
 * A serial absolute encoder on the motor's shaft: any number of counts in a turn, and a 16-bit
 * count of turns. The turn count lives while the encoder has its supply or, in a multi-turn
 * encoder, its battery.
 */
#pragma once

#include "firmware/base/board.h"
#include "sim/plant/quantities.h"
#include "sim/plant/rig.h"

struct svl_shaft_encoder {
    int32_t zero_turns;
    uint8_t latched_status;

    /* Faults. Change them with svl_shaft_encoder_set_faults(). */
    bool cable_pulled;
    bool battery_flat;

    bool multi_turn;
    uint32_t counts_per_turn;
    uint32_t offset; /* SVL_PLANT_UNITS_PER_TURN */
};

/* The reading at which the magnets line up with phase U. */
int32_t svl_shaft_encoder_offset_counts(const struct svl_rig_encoder *data);

/* Its turn count is zero at shaft_position. */
void svl_shaft_encoder_init(struct svl_shaft_encoder *self, const struct svl_rig_encoder *data,
                            int64_t shaft_position);

/* The supply has been away, and returns with the shaft at shaft_position. */
void svl_shaft_encoder_power_on(struct svl_shaft_encoder *self, int64_t shaft_position);

void svl_shaft_encoder_set_faults(struct svl_shaft_encoder *self, bool cable_pulled,
                                  bool battery_flat, int64_t shaft_position);

/* Carries out an enum svl_encoder_request, and fills the encoder's part of the sample. */
void svl_shaft_encoder_read(struct svl_shaft_encoder *self, uint8_t request, int64_t shaft_position,
                            struct svl_axis_sample *sample);
