/* What an axis measures: its position and electrical angle, and its phase currents. */
#pragma once

#include "firmware/axis/config.h"

enum {
    SVL_OFFSET_SAMPLES = 256
};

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

/* For svl_feedback_measure(): the first reading, one after a silence, or one that has jumped. */
void svl_feedback_regain(struct svl_feedback *self, const struct svl_axis_config *config,
                         const struct svl_axis_sample *sample);

static inline void svl_feedback_track(struct svl_feedback *self,
                                      const struct svl_axis_config *config,
                                      const struct svl_axis_sample *sample)
{
    const struct svl_motor_data *motor = &config->settings.motor;
    const int32_t counts = (int32_t)sample->encoder_counts;
    const int32_t turns = sample->encoder_turns - self->encoder_turns;
    if (self->tracking && self->silent_ticks == 0 && turns >= -1 && turns <= 1) {
        const int32_t moved =
            config->direction * (turns * motor->counts_per_turn + counts - self->encoder_counts);
        self->position_counts += moved;
        self->moved_counts += (float)moved;
    } else {
        svl_feedback_regain(self, config, sample);
    }
    self->encoder_counts = counts;
    self->encoder_turns = sample->encoder_turns;
    self->encoder_status = sample->encoder_status;

    const int64_t from_magnets = (int64_t)counts - motor->encoder_offset_counts;
    self->phase = (uint32_t)((uint64_t)from_magnets * config->phase_per_count >> 16);
}

/* Each tick. The first calls, with the gates off, measure the offsets of the current sensors. */
static inline void svl_feedback_measure(struct svl_feedback *self,
                                        const struct svl_axis_config *config,
                                        const struct svl_axis_sample *sample)
{
    if ((sample->encoder_status & SVL_ENCODER_NO_REPLY) == 0) {
        svl_feedback_track(self, config, sample);
    } else if (self->silent_ticks < UINT32_MAX) {
        self->silent_ticks++;
        self->missed_replies += self->missed_replies < INT32_MAX ? 1 : 0;
    }

    const float u_adc = (float)(sample->current_u_adc - SVL_ADC_MIDDLE) - self->offset_u_adc;
    const float v_adc = (float)(sample->current_v_adc - SVL_ADC_MIDDLE) - self->offset_v_adc;
    if (self->offset_samples < SVL_OFFSET_SAMPLES) {
        const float weight = 1.0f / (float)++self->offset_samples;
        self->offset_u_adc += weight * u_adc;
        self->offset_v_adc += weight * v_adc;
    }
    self->current_u_a = u_adc * config->stage.current_a_per_count;
    self->current_v_a = v_adc * config->stage.current_a_per_count;
}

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
