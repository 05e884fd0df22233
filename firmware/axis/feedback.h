/* What an axis measures: its position and electrical angle, and its phase currents. */
#pragma once

#include "firmware/axis/config.h"

struct svl_feedback {
    /* With the user's sign. It goes on where the encoder's own count of turns wraps. */
    int64_t position_counts;
    float moved_counts; /* since the owner last zeroed it; a jump in the reading is no motion */
    uint32_t phase;     /* electrical, where 2^32 is a turn */

    int32_t encoder_counts;
    int16_t encoder_turns;
    uint8_t encoder_status;
    uint32_t silent_ticks;
    int32_t missed_replies;
    bool tracking;

    float current_u_a;
    float current_v_a;
    float offset_u_adc; /* from the middle of the range */
    float offset_v_adc;
    uint32_t offset_samples;
};

/* Each tick. The first calls, with the gates off, measure the offsets of the current sensors. */
void svl_feedback_measure(struct svl_feedback *self, const struct svl_axis_config *config,
                          const struct svl_axis_sample *sample);

/* The encoder's own angle, where 2^32 is a turn. */
static inline uint32_t svl_feedback_turn_phase(const struct svl_feedback *self,
                                               const struct svl_axis_config *config)
{
    return (uint32_t)((uint32_t)self->encoder_counts * config->turn_phase_per_count >> 16);
}

/* Take the position afresh from the next reading, as at power-on. */
static inline void svl_feedback_restart(struct svl_feedback *self)
{
    self->tracking = false;
}

/* The same at once, from the last reading. */
void svl_feedback_retake(struct svl_feedback *self, const struct svl_axis_config *config);

/* One or two lost replies are ridden out. */
static inline bool svl_feedback_lost(const struct svl_feedback *self)
{
    return self->silent_ticks > 2;
}

/* A set of enum svl_encoder_status. */
static inline int32_t svl_feedback_status(const struct svl_feedback *self)
{
    return self->encoder_status | (svl_feedback_lost(self) ? SVL_ENCODER_NO_REPLY : 0);
}

bool svl_feedback_calibrated(const struct svl_feedback *self);

uint64_t svl_feedback_causes(const struct svl_feedback *self,
                             const struct svl_axis_settings *settings);
