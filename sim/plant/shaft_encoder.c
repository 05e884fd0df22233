#include "sim/plant/shaft_encoder.h"

static int32_t whole_turns(const struct svl_shaft_encoder *self, int64_t shaft_position)
{
    return (int32_t)(((uint64_t)shaft_position + self->offset) >> 32);
}

int32_t svl_shaft_encoder_offset_counts(const struct svl_rig_encoder *data)
{
    const uint64_t within_turn = (uint32_t)svl_plant_units(data->offset_rad);
    return (int32_t)((within_turn * (uint32_t)data->counts_per_turn) >> 32);
}

void svl_shaft_encoder_init(struct svl_shaft_encoder *self, const struct svl_rig_encoder *data,
                            int64_t shaft_position)
{
    /* Rounded up, so that the count which the nameplate states begins just there. */
    const int64_t scaled = svl_shaft_encoder_offset_counts(data) * SVL_PLANT_UNITS_PER_TURN;
    *self = (struct svl_shaft_encoder){
        .multi_turn = data->multi_turn,
        .counts_per_turn = (uint32_t)data->counts_per_turn,
        .offset = (uint32_t)((scaled + data->counts_per_turn - 1) / data->counts_per_turn),
    };
    self->zero_turns = whole_turns(self, shaft_position);
}

void svl_shaft_encoder_power_on(struct svl_shaft_encoder *self, int64_t shaft_position)
{
    if (self->multi_turn && !self->battery_flat) {
        return;
    }
    self->zero_turns = whole_turns(self, shaft_position);
    self->latched_status = self->multi_turn ? SVL_ENCODER_TURNS_LOST : 0;
}

void svl_shaft_encoder_set_faults(struct svl_shaft_encoder *self, bool cable_pulled,
                                  bool battery_flat, int64_t shaft_position)
{
    /* The cable carries the supply, so whichever of the two returns first restarts the count. */
    if (self->cable_pulled) {
        svl_shaft_encoder_power_on(self, shaft_position);
    }
    self->cable_pulled = cable_pulled;
    self->battery_flat = battery_flat;
}

static int16_t count_turns(struct svl_shaft_encoder *self, int64_t shaft_position)
{
    const int32_t turns = whole_turns(self, shaft_position);
    const int64_t counted = (int64_t)turns - self->zero_turns;
    const int16_t wrapped = (int16_t)counted;
    if (wrapped != counted) {
        /* Move the zero along, or the overflow could never be cleared. */
        self->zero_turns = (int32_t)((int64_t)turns - wrapped);
        self->latched_status |= self->multi_turn ? SVL_ENCODER_TURNS_OVERFLOW : 0;
    }
    return wrapped;
}

void svl_shaft_encoder_read(struct svl_shaft_encoder *self, uint8_t request, int64_t shaft_position,
                            struct svl_axis_sample *sample)
{
    if (self->cable_pulled) {
        sample->encoder_counts = 0;
        sample->encoder_turns = 0;
        sample->encoder_status = SVL_ENCODER_NO_REPLY;
        return;
    }
    if (request != SVL_ENCODER_READ) {
        self->latched_status = 0;
    }
    if (request == SVL_ENCODER_CLEAR_TURNS) {
        self->zero_turns = whole_turns(self, shaft_position);
    }
    const uint32_t within_turn = (uint32_t)shaft_position + self->offset;
    sample->encoder_counts = (uint32_t)(((uint64_t)within_turn * self->counts_per_turn) >> 32);
    sample->encoder_turns = count_turns(self, shaft_position);
    sample->encoder_status = self->latched_status;
    if (self->battery_flat && self->multi_turn) {
        sample->encoder_status |= SVL_ENCODER_BATTERY_LOW;
    }
}
