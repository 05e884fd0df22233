#include "sim/plant/converters.h"

#define FULL_SCALE_OVER_PEAK 1.5f
#define FULL_SCALE_OVER_LINK 2.0f
#define OFFSET_U_COUNTS 7.0f
#define OFFSET_V_COUNTS (-5.0f)
#define BYTE_DIFFERENCE_RMS 104.51f /* the square root of (256^2 - 1) / 6 */

float svl_converter_a_per_count(const struct svl_rig_stage *stage)
{
    return FULL_SCALE_OVER_PEAK * SVL_SQRT2 * stage->peak_current_a / SVL_ADC_MIDDLE;
}

float svl_converter_v_per_count(const struct svl_rig_stage *stage)
{
    return FULL_SCALE_OVER_LINK * stage->link_v / SVL_ADC_COUNTS;
}

/* Multiplying by 2^32 over the golden ratio, and folding, sends neighbouring seeds far apart. */
static uint32_t scatter(uint32_t value)
{
    for (unsigned round = 0; round < 3; round++) {
        value = (value + 1u) * 0x9E3779B9u;
        value ^= value >> 16;
    }
    return value;
}

void svl_converter_init(struct svl_converter *self, float units_per_count, float noise_counts,
                        uint32_t seed, unsigned channel)
{
    *self = (struct svl_converter){
        .random = scatter(scatter(seed) + channel) | 1u, /* zero would stay zero */
        .counts_per_unit = 1.0f / units_per_count,
        .noise_gain = noise_counts / BYTE_DIFFERENCE_RMS,
    };
}

/* Marsaglia's xorshift. */
static uint32_t next_random(struct svl_converter *self)
{
    uint32_t bits = self->random;
    bits ^= bits << 13;
    bits ^= bits >> 17;
    bits ^= bits << 5;
    self->random = bits;
    return bits;
}

/* The noise is the difference of two random bytes: triangular, and with a mean of zero. */
static int32_t convert(const struct svl_converter *self, float value, float zero_counts,
                       uint32_t random)
{
    const float noise_counts =
        self->noise_gain * (float)((int32_t)(random >> 8 & 0xFF) - (int32_t)(random & 0xFF));
    const float counts = value * self->counts_per_unit + (noise_counts + (zero_counts + 0.5f));
    return (int32_t)svl_clamp(counts, 0.0f, SVL_ADC_COUNTS - 1);
}

void svl_converter_read_currents(struct svl_converter *self, struct svl_stator current_a,
                                 struct svl_axis_sample *sample)
{
    const struct svl_leads lead_a = svl_leads_from_stator(current_a);
    const uint32_t random = next_random(self);
    sample->current_u_adc =
        (uint16_t)convert(self, lead_a.of[SVL_LEAD_U], SVL_ADC_MIDDLE + OFFSET_U_COUNTS, random);
    sample->current_v_adc = (uint16_t)convert(self, lead_a.of[SVL_LEAD_V],
                                              SVL_ADC_MIDDLE + OFFSET_V_COUNTS, random >> 16);
}

uint16_t svl_converter_read_voltage(struct svl_converter *self, float voltage_v)
{
    return (uint16_t)convert(self, voltage_v, 0.0f, next_random(self));
}
