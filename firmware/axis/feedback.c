#include "firmware/axis/feedback.h"

#include "firmware/base/causes.h"

static const float LARGEST_OFFSET_ADC = 0.05f * SVL_ADC_COUNTS;

static int64_t first_position(const struct svl_axis_config *config, int turns, int32_t counts)
{
    const struct svl_motor_data *motor = &config->settings.motor;
    const int64_t counted_turns = motor->encoder_kind == SVL_ENCODER_MULTI_TURN ? turns : 0;
    return config->direction * (counted_turns * motor->counts_per_turn + counts);
}

void svl_feedback_regain(struct svl_feedback *self, const struct svl_axis_config *config,
                         const struct svl_axis_sample *sample)
{
    const int32_t counts = (int32_t)sample->encoder_counts;
    if (self->tracking) {
        const int16_t turns = (int16_t)(sample->encoder_turns - self->encoder_turns);
        const int64_t moved =
            config->direction * ((int64_t)turns * config->settings.motor.counts_per_turn + counts -
                                 self->encoder_counts);
        self->position_counts += moved;
        self->moved_counts += svl_feedback_lost(self) ? 0.0f : svl_counts_to_float(moved);
    } else {
        self->position_counts = first_position(config, sample->encoder_turns, counts);
        self->tracking = true;
    }
    self->silent_ticks = 0;
}

void svl_feedback_retake(struct svl_feedback *self, const struct svl_axis_config *config)
{
    self->position_counts = first_position(config, self->encoder_turns, self->encoder_counts);
}

bool svl_feedback_calibrated(const struct svl_feedback *self)
{
    return self->offset_samples >= SVL_OFFSET_SAMPLES;
}

uint64_t svl_feedback_causes(const struct svl_feedback *self,
                             const struct svl_axis_settings *settings)
{
    const struct svl_protection_settings *protection = &settings->protection;
    unsigned status =
        settings->motor.encoder_kind == SVL_ENCODER_MULTI_TURN ? self->encoder_status : 0;
    if (protection->ignore_encoder_battery) {
        status &= ~(unsigned)(SVL_ENCODER_BATTERY_LOW | SVL_ENCODER_TURNS_LOST);
    }
    if (protection->ignore_turns_overflow || settings->position.motor_turns_per_load_turn > 0) {
        status &= ~(unsigned)SVL_ENCODER_TURNS_OVERFLOW;
    }
    const float offset = svl_max(fabsf(self->offset_u_adc), fabsf(self->offset_v_adc));
    return svl_cause_if(SVL_CAUSE_ENCODER_SILENT, svl_feedback_lost(self)) |
           svl_cause_if(SVL_CAUSE_ENCODER_BATTERY_LOW, (status & SVL_ENCODER_BATTERY_LOW) != 0) |
           svl_cause_if(SVL_CAUSE_ENCODER_TURNS_LOST, (status & SVL_ENCODER_TURNS_LOST) != 0) |
           svl_cause_if(SVL_CAUSE_ENCODER_TURNS_OVERFLOW,
                        (status & SVL_ENCODER_TURNS_OVERFLOW) != 0) |
           svl_cause_if(SVL_CAUSE_CURRENT_OFFSET,
                        svl_feedback_calibrated(self) && offset > LARGEST_OFFSET_ADC);
}
